import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { InvalidInput, NotFound, quote } from "../../../domain/errors.ts"
import { type Changes, type Kind, nounOf, type Shown } from "../../../domain/schema/kind.ts"
import { type ListOptions, pageOf, windowOf } from "../../../domain/schema/paging.ts"
import { phraseKey } from "../../../domain/text.ts"
import { currentInstant } from "../../clock.ts"
import { CrmDatabase, type Database } from "../../database.ts"
import { fieldOf } from "./rows.ts"
import { type Conditions, type Query, tableOf } from "./table.ts"

export const NEWEST_FIRST = "r.created_at DESC, r.id DESC"

/** The condition that a column made by `phraseKey` has these whole words. */
export const hasPhraseIn = (sql: Database["sql"]) => (column: string, words: string) =>
  sql`${sql.literal(column)} LIKE ${`%${phraseKey(words).replace(/[%_!]/g, "!$&")}%`} ESCAPE '!'`

interface Listing extends Pick<Query, "columns" | "where"> {
  /** It must end in the id, so that pages never overlap. */
  readonly orderBy: Query["orderBy"]
  /** A quicker way to the number of rows than counting them. */
  readonly total?: Effect.Effect<number>
}

/** One kind of record as the user sees it: create, get, update, the trash, and pages. Services add their own rules. */
export const storeOf = <A, I, Id extends string>(kind: Kind<A, I, Id>) =>
  Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const table = yield* tableOf(kind)
    const noun = nounOf(kind.name)

    const visibleBy =
      (visibility: Conditions) =>
      (where: Conditions = [], { include_deleted }: ListOptions = {}): Conditions => [
        ...where,
        !include_deleted && "r.deleted_at IS NULL",
        ...visibility
      ]
    const visible = visibleBy(table.layout.visibility)
    const allVisible = visibleBy(table.layout.visibilityOfMany)

    const select = (query: Query) => table.select({ ...query, where: visible(query.where) })

    const reread = (id: string) =>
      Effect.flatMap(table.find(id), (found) =>
        found ? Effect.succeed(found) : Effect.dieMessage(`A ${noun} vanished`)
      )

    /** The record, in the trash or not, unless its contact is deleted. */
    const getAny = Effect.fnUntraced(function* (id: string) {
      const [found] = yield* table.select({ where: visible([sql`r.id = ${id}`], { include_deleted: true }) })
      if (found) return found
      const remedy = (yield* table.find(id))
        ? "Its contact is deleted: use contact_restore first."
        : "Send an id from a list, a search or contact_get."
      return yield* new NotFound({ message: `No ${noun} has the id ${quote(id)}. ${remedy}` })
    })

    const get = (id: string) =>
      Effect.filterOrFail(
        getAny(id),
        (found) => found.deleted_at === undefined,
        () => new NotFound({ message: `The ${noun} with the id ${quote(id)} is deleted. Restore it first.` })
      )

    const save = (before: Shown<A, Id>, changes: object) =>
      Effect.zipRight(table.save(before, changes), reread(before.id))

    /** The record as `changes` would leave it, for a service to check its rules on before it saves. */
    const revise = Effect.fnUntraced(function* (before: Shown<A, Id>, changes: Changes<A>) {
      const clear = changes.clear ?? []
      const contradicted = clear.find((field) => fieldOf(changes, field) !== undefined)
      if (contradicted !== undefined) {
        return yield* new InvalidInput({
          message: `${contradicted} is both set and in clear. Send only one of the two.`
        })
      }
      const given = Record.filter(Object.fromEntries(Object.entries(changes)), Predicate.isNotUndefined)
      const erased = Object.fromEntries(clear.map((field) => [field, undefined]))
      const after = kind.validate({ ...before, ...given, ...erased, id: before.id })
      // Spreading `after` over `before` must erase too, so the erased fields stay present as undefined.
      return { ...erased, ...after }
    })

    return {
      table,
      select,
      get,
      getAny,
      revise,
      save,
      /** The whole WHERE clause for the visible records, for queries that group or join. */
      visibleWhere: (where: Conditions) => table.whereOf(visible(where)),
      count: (where: Conditions = []) => table.count(allVisible(where)),

      create: Effect.fnUntraced(function* (values: I) {
        const draft = yield* table.draft(values)
        yield* table.insertAll([draft])
        return yield* reread(draft.id)
      }),

      update: Effect.fnUntraced(function* (id: string, changes: Changes<A>) {
        const before = yield* get(id)
        return yield* save(before, yield* revise(before, changes))
      }),

      remove: Effect.fnUntraced(function* (id: string) {
        yield* table.save(yield* get(id), { deleted_at: yield* currentInstant })
      }),

      restore: (id: string) => Effect.flatMap(getAny(id), (found) => save(found, { deleted_at: undefined })),

      list: Effect.fnUntraced(function* ({ columns, where, orderBy, total }: Listing, options: ListOptions) {
        const { limit, offset } = windowOf(options)
        const rows = yield* table.select({ columns, where: visible(where, options), orderBy, limit, offset })
        const isLastPage = rows.length < limit && (rows.length > 0 || offset === 0)
        return pageOf(
          rows,
          isLastPage ? offset + rows.length : yield* total ?? table.count(allVisible(where, options)),
          options
        )
      }),

      /** The condition that a field has a value, or none if no value is given. */
      having: (field: keyof A & string, value: string | boolean | undefined) =>
        value !== undefined && sql`r.${sql.literal(field)} = ${typeof value === "boolean" ? Number(value) : value}`,

      hasPhrase: hasPhraseIn(sql)
    }
  })

export type Store<A, I, Id extends string> = Effect.Effect.Success<ReturnType<typeof storeOf<A, I, Id>>>
