import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import type { Cells } from "../../../domain/history/edit.ts"
import { mapEveryKind } from "../../../domain/records/kinds.ts"
import { referencesOf } from "../../../domain/records/references.ts"
import type { Kind, Outline, Stored } from "../../../domain/schema/kind.ts"
import { CrmDatabase } from "../../database.ts"
import type { Journal } from "./journal.ts"
import { storeOf } from "./store.ts"
import type { Query } from "./table.ts"

/** A record of whichever kind. */
export type AnyRecord = Cells & { readonly id: string }

const looseTableOf = <A, I, Id extends string>(kind: Kind<A, I, Id>) =>
  Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const store = yield* storeOf(kind)
    const { table } = store
    const loosen = (records: ReadonlyArray<Stored<A, Id>>): ReadonlyArray<AnyRecord> =>
      records.map((record) => ({ ...record }))
    const outline: Outline = kind
    return {
      kind: outline,
      ownerFields: table.layout.ownerFields,
      /** The trash included. */
      select: (query: Query) => Effect.map(table.select(query), loosen),
      selectVisible: (query: Query) => Effect.map(store.select(query), loosen),
      find: (id: string) => Effect.map(table.findAll([id]), (found) => loosen(found)[0]),
      findAll: (ids: Iterable<string>) => Effect.map(table.findAll(ids), loosen),
      /** Another record, in the trash or not, that has these values in these columns. */
      rivalAt: (id: string, place: Cells) => {
        const where = Object.entries(place).map(([column, value]) =>
          value === null ? `r.${column} IS NULL` : sql`r.${sql.literal(column)} = ${value}`
        )
        return Effect.map(
          table.select({ where: [...where, sql`r.id <> ${id}`], limit: 1 }),
          (found) => loosen(found)[0]
        )
      },
      /** The condition that a field of ids or names holds this one. */
      mentions: (field: string, value: unknown) =>
        field === kind.link?.field
          ? sql`r.id IN (SELECT ${sql(kind.link.ownColumn)} FROM ${sql(kind.link.table)} WHERE ${sql(kind.link.otherColumn)} = ${value})`
          : sql`r.${sql.literal(field)} = ${value}`,
      save: (before: AnyRecord, changes: Cells) => table.save(kind.validate(before), changes),
      purge: (records: ReadonlyArray<AnyRecord>) => table.purge(records.map((record) => kind.validate(record))),
      revive: (record: Cells) => table.revive([kind.validate(record)])
    }
  })

export type AnyTable = Effect.Effect.Success<ReturnType<typeof looseTableOf>>

const TABLES = new Map(mapEveryKind((kind) => [kind.name, looseTableOf(kind)] as const))

const OUTLINES = new Map(mapEveryKind((kind): [string, Outline] => [kind.name, kind]))

export const outlineNamed = (kindName: string): Outline | undefined => OUTLINES.get(kindName)

/** The fields of a kind that say whom a record concerns. */
export const peopleFieldsOf = (kindName: string): Array<string> => {
  const kind = OUTLINES.get(kindName)
  return (kind ? referencesOf(kind) : []).flatMap(({ field, target }) => (target === "contact" ? [field] : []))
}

/** The fields, of any kind, that can refer to a record of this one. */
export const referencesTo = (kindName: string) =>
  [...OUTLINES.values()].flatMap((kind) =>
    referencesOf(kind).flatMap((reference) =>
      reference.target === kindName ? [{ ...reference, kind: kind.name }] : []
    )
  )

/** Gives the table of a kind by the kind's name, for work that is the same for every kind. */
export const anyTable = Effect.map(
  Effect.context<CrmDatabase | Journal>(),
  (context) =>
    (kindName: string): Effect.Effect<AnyTable> =>
      Effect.provide(TABLES.get(kindName) ?? Effect.dieMessage(`There is no kind ${kindName}`), context)
)
