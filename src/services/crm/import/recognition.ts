import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { newId } from "../../../domain/schema/ids.ts"
import type { Kind } from "../../../domain/schema/kind.ts"
import type { Entry } from "../../../formats/book.ts"
import { tableOf } from "../store/table.ts"
import { importHistory } from "./history.ts"
import type { Plan } from "./plan.ts"

const hasIdentity = ({ source, fingerprint }: Entry) => source !== undefined || fingerprint !== undefined
const keysOf = ({ source, fingerprint }: Entry) => [source, fingerprint].filter((key) => key !== undefined)

/**
 * Gives the function that finds, for a batch of entries, the records that they surely are: those that their sources
 * came to before, or that have their Mob ids.
 */
export const recogniserOf = Effect.fnUntraced(function* <A, I, Id extends string>(plan: Plan, kind: Kind<A, I, Id>) {
  const history = yield* importHistory
  const table = yield* tableOf(kind)
  const aliases = kind.table === Contact.table ? yield* tableOf(ContactAlias) : undefined
  const isFirstImport = yield* history.isEmpty
  const isId = Schema.is(kind.id)

  return Effect.fnUntraced(function* (entries: ReadonlyArray<Entry>) {
    const identifiable = entries.filter(hasIdentity)
    const earlier = yield* history.idsFor(isFirstImport ? [] : identifiable.flatMap(keysOf))
    const idsOf = (entry: Entry) => [
      ...keysOf(entry).flatMap((key) => earlier.get(key) ?? []),
      ...Arr.fromNullable(entry.mobId)
    ]

    const ids = new Set([...earlier.values(), ...identifiable.flatMap(({ mobId }) => mobId ?? [])])
    const merged = aliases ? yield* aliases.findAll(ids) : []
    const survivors = new Map<string, string>(merged.map(({ id, contact_id }) => [id, contact_id]))
    const found = yield* table.findAll(new Set([...ids, ...survivors.values()]))
    const records = new Map<string, (typeof found)[number]>(
      found.filter(({ id }) => !plan.replaced.has(id)).map((record) => [record.id, record])
    )
    const undone = yield* history.undoneAmong(found)
    const recordAt = ({ values }: Entry, id = "") => {
      const record = records.get(survivors.get(id) ?? id)
      // An undone import is as if it had never been. But what the file has in its trash is in the right place already.
      return record && !values.deleted_at && undone.has(record.id) ? undefined : record
    }

    return {
      recordFor: (entry: Entry) =>
        records.size > 0 && hasIdentity(entry)
          ? idsOf(entry)
              .map((id) => recordAt(entry, id))
              .find(Boolean)
          : undefined,
      /** Whether this very content has been imported into that contact before. */
      isRepeatOf: (entry: Entry, id: string) => recordAt(entry, earlier.get(entry.fingerprint ?? ""))?.id === id,
      /** Whether it has come to a record before, even one that is gone. */
      wasImported: (entry: Entry) => keysOf(entry).some((key) => earlier.has(key)),
      /** The id for a new record: the one that it had in Mob, if that is free. */
      newIdFor: ({ mobId }: Entry) =>
        mobId !== undefined && isId(mobId) && !records.has(mobId) && !survivors.has(mobId)
          ? mobId
          : newId(plan.book.options.now.millis),
      /** Notes that the entry is, or becomes, the record with this id. */
      bind: (entry: Entry, id: string) => {
        plan.bind(kind, entry.ref, id)
        for (const key of plan.isDryRun ? [] : keysOf(entry)) {
          if ((earlier.get(key) ?? (key === entry.source ? entry.mobId : undefined)) !== id) plan.sources.put([key, id])
        }
      }
    }
  })
})

export type Recognised<A, I, Id extends string> = Effect.Effect.Success<
  ReturnType<Effect.Effect.Success<ReturnType<typeof recogniserOf<A, I, Id>>>>
>
