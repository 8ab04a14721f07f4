import * as Effect from "effect/Effect"
import { Conflict, InvalidInput, quote } from "../../../domain/errors.ts"
import { RelationshipType, typeMeantBy } from "../../../domain/records/relationship.ts"
import { paginate, type Paging } from "../../../domain/schema/paging.ts"
import { cut, LABEL_LIMIT, slug } from "../../../domain/text.ts"
import { storeOf } from "../store/store.ts"

export interface NewRelationshipType {
  readonly relationship_type: string
  readonly inverse_type?: string
  readonly category?: string
}

const nameFrom = (words: string) => cut(slug(words), LABEL_LIMIT)

const present = ({ name, inverse_type, category }: { name: string; inverse_type: string; category: string }) => ({
  relationship_type: name,
  inverse_type,
  category
})

export class RelationshipTypes extends Effect.Service<RelationshipTypes>()("RelationshipTypes", {
  effect: Effect.gen(function* () {
    const store = yield* storeOf(RelationshipType)
    const everyType = store.select({ orderBy: "r.category, r.name" })
    const named = (name: string) =>
      Effect.map(store.select({ where: [store.having("name", name)] }), ([found]) => found)

    const find = Effect.fnUntraced(function* (words: string) {
      const said = nameFrom(words)
      for (const name of [said, said.replace(/s$/, "")].flatMap((word) => [word, typeMeantBy(word) ?? word])) {
        const found = yield* named(name)
        if (found) return found
      }
    })

    const unknown = Effect.fnUntraced(function* (argument: string, words: string, otherwise: string) {
      const names = (yield* everyType).map(({ name }) => name).slice(0, 80)
      return yield* new InvalidInput({
        message: `${argument} ${quote(words)} is not known. Send one of: ${names.join(", ")}; ${otherwise}.`
      })
    })

    return {
      /** The type with this name, or the one that an everyday word such as "mother" means. */
      resolve: (words: string) =>
        Effect.flatMap(find(words), (found) =>
          found ? Effect.succeed(found) : unknown("relationship_type", words, "or add it with the action define_type")
        ),

      /** The names of the types that a type or a category stands for. */
      covering: Effect.fnUntraced(function* (words: string) {
        const inCategory = yield* store.select({ where: [store.having("category", nameFrom(words))] })
        const types = inCategory.length > 0 ? inCategory : [yield* find(words)].flatMap((found) => found ?? [])
        if (types.length > 0) return types.map(({ name }) => name)
        return yield* unknown("relationship", words, "or a category: love, family, friend, work, other")
      }),

      list: (paging: Paging) =>
        Effect.map(everyType, (types) => paginate(types.map(present), { ...paging, per_page: paging.per_page ?? 100 })),

      define: Effect.fnUntraced(function* (input: NewRelationshipType) {
        const name = nameFrom(input.relationship_type)
        const inverse_type = nameFrom(input.inverse_type ?? name)
        const category = nameFrom(input.category ?? "other")
        if ([name, inverse_type, category].includes("")) {
          return yield* new InvalidInput({ message: "relationship_type, inverse_type and category must be words." })
        }
        for (const [own, inverse] of new Map([
          [name, inverse_type],
          [inverse_type, name]
        ])) {
          const existing = yield* named(own)
          if (existing === undefined) yield* store.create({ name: own, inverse_type: inverse, category })
          else if (existing.inverse_type !== inverse) {
            const message = `The type ${own} already has the inverse ${existing.inverse_type}. Send another relationship_type or inverse_type.`
            return yield* new Conflict({ message })
          }
        }
        return present((yield* named(name)) ?? { name, inverse_type, category })
      })
    }
  })
}) {}
