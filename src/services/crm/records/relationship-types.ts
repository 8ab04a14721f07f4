import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Order from "effect/Order"
import type { Relation } from "../../../domain/identity/relations.ts"
import { Conflict, InvalidInput, quote } from "../../../domain/errors.ts"
import {
  relationMeantBy,
  type TypeDefinition,
  typeMeantBy,
  typeNameFrom,
  withEverydayTypes
} from "../../../domain/records/relationship-types.ts"
import { RelationshipType } from "../../../domain/records/relationship.ts"
import { MOST_PER_PAGE, paginate, type Paging } from "../../../domain/schema/paging.ts"
import { storeOf } from "../store/store.ts"

interface NewRelationshipType {
  readonly relationship_type: string
  readonly inverse_type?: string
  readonly category?: string
}

const present = ({ name, inverse_type, category }: TypeDefinition) => ({
  relationship_type: name,
  inverse_type,
  category
})

const byCategory = Order.struct({ category: Order.string, name: Order.string })

export class RelationshipTypes extends Effect.Service<RelationshipTypes>()("RelationshipTypes", {
  effect: Effect.gen(function* () {
    const store = yield* storeOf(RelationshipType)
    const everyType = Effect.map(store.select({}), (stored) => Arr.sort(withEverydayTypes(stored), byCategory))
    const named = (name: string) =>
      Effect.map(store.select({ where: [store.having("name", name)] }), ([found]) => found)

    const unknown = Effect.fnUntraced(function* (argument: string, words: string, otherwise: string) {
      const names = (yield* everyType).map(({ name }) => name).slice(0, 80)
      return yield* new InvalidInput({
        message: `${argument} ${quote(words)} is not known. Send one of: ${names.join(", ")}; ${otherwise}.`
      })
    })

    return {
      all: everyType,

      resolve: Effect.fnUntraced(function* (words: string) {
        const found = typeMeantBy(yield* everyType, words)
        return found ?? (yield* unknown("relationship_type", words, "or add it with the action define_type"))
      }),

      /** Who a category, a type or an everyday word stands for. */
      covering: Effect.fnUntraced(function* (words: string) {
        const types = yield* everyType
        const inCategory = types.filter(({ category }) => category === typeNameFrom(words)).map(({ name }) => name)
        const relation: Relation | undefined =
          inCategory.length > 0 ? { types: inCategory, sex: "" } : relationMeantBy(types, words)
        return relation ?? (yield* unknown("relationship", words, "or a category: love, family, friend, work, other"))
      }),

      list: (paging: Paging) =>
        Effect.map(everyType, (types) =>
          paginate(types.map(present), { ...paging, per_page: paging.per_page ?? MOST_PER_PAGE })
        ),

      define: Effect.fnUntraced(function* (input: NewRelationshipType) {
        const name = typeNameFrom(input.relationship_type)
        const inverse_type = typeNameFrom(input.inverse_type ?? name)
        const category = typeNameFrom(input.category ?? "other")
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
