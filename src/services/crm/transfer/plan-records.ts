import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import type { Kind, Stored } from "../../../domain/kind.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { Contact } from "../../../domain/records/contact.ts"
import type { Entry } from "../../../formats/book.ts"
import type { Values } from "../../../formats/fit.ts"
import { inChunks } from "../../chunks.ts"
import { tableOf } from "../table.ts"
import { drafterOf } from "./drafting.ts"
import { neighboursOf } from "./neighbours.ts"
import type { Plan } from "./plan.ts"
import { recognise } from "./recognition.ts"
import { ruleFor } from "./rules.ts"

/** Plans the entries of one kind: each is a record that is here, says the same as one, or is new. */
export const planRecords = Effect.fnUntraced(function* <A, I, Id extends string>(
  plan: Plan,
  kind: Kind<A, I, Id>,
  offered: ReadonlyArray<Entry> = plan.book.entriesOf(kind)
) {
  type Held = Stored<A, Id>
  const table = yield* tableOf(kind)
  const { contactIdsOf, ownerFields, linkedIds, contactLink } = table.layout
  const rule = ruleFor(kind.name)
  const draft = drafterOf(plan, kind)
  const isAlias = kind.table === ContactAlias.table
  // What the user has changed or deleted since a card was imported does not come back with the same card.
  const entries = offered.filter(
    ({ source, values }) =>
      source !== undefined || typeof values.contact_id !== "string" || !plan.repeated.has(values.contact_id)
  )
  const known = yield* recognise(plan, kind, entries)
  const hiddenByAliases = isAlias ? yield* (yield* tableOf(Contact)).findAll(entries.map(({ ref }) => ref)) : []

  const valuesOf = (record: Held): Values => ({ ...record })
  const wholeContent = (record: Held) =>
    JSON.stringify(Object.keys(kind.shape.properties).map((field) => valuesOf(record)[field]))
  const keyOf = (record: Held, content: string) =>
    `${contactIdsOf(record).join()} ${record.deleted_at !== undefined} ${content}`
  const contentKeyOf = (record: Held) => keyOf(record, rule.contentKey?.(valuesOf(record)) ?? wholeContent(record))

  const unique = new Map<string | undefined, Held>()
  const primaries = new Set<string>()
  /** Takes the places that only one record may have, and says whether it may be primary. */
  const occupy = (record: Held) => {
    const key = rule.uniqueKey?.(valuesOf(record))
    if (key !== undefined) unique.set(key, record)
    if (!rule.primaryGroup || !valuesOf(record).is_primary || record.deleted_at !== undefined) return true
    return primaries.size < primaries.add(keyOf(record, rule.primaryGroup(valuesOf(record)))).size
  }

  const claimed = new Set(entries.flatMap((entry) => known.recordFor(entry)?.id ?? []))
  const twins = new Map<string, Array<Held>>()
  yield* inChunks(yield* neighboursOf(plan, kind, entries), (chunk) =>
    Effect.sync(() => {
      for (const record of chunk) {
        occupy(record)
        const key = contentKeyOf(record)
        if (!twins.get(key)?.push(record)) twins.set(key, [record])
      }
    })
  )

  const twinOf = (entry: Entry, record: Held) => {
    const alike = twins.get(contentKeyOf(record)) ?? []
    if (rule.isSaidBy) return rule.isSaidBy(alike.map(valuesOf), valuesOf(record), entry) ? alike[0] : undefined
    // Two equal debts are two debts, so a record here answers for only one of the file's.
    const twin = alike.find(({ id }) => entry.source === undefined || !claimed.has(id))
    if (twin) claimed.add(twin.id)
    return twin
  }

  const amendments: Array<() => Effect.Effect<void>> = []
  const amend = (record: Held, changes: Values) => {
    if (Record.isEmptyRecord(changes)) return
    plan.touch(contactIdsOf(record))
    amendments.push(() => table.save(record, changes))
  }

  const planOne = (entry: Entry): Array<Held> => {
    const values = rule.adapt ? rule.adapt(entry, plan) : entry.values
    const record = values && draft(known.newIdFor(entry), values)
    if (record === undefined) return []
    if (isAlias && (record.id !== entry.mobId || hiddenByAliases.some(({ id }) => id === entry.mobId))) return []
    const newcomers = contactIdsOf(record).filter((id) => plan.created.has(id))
    // A contact whose import was undone starts afresh, but an activity shared with others takes them in again.
    const same = ownerFields.length > 0 && newcomers.length > 0 ? undefined : known.recordFor(entry)
    if (same && contactLink && newcomers.length > 0)
      amend(same, { [contactLink.field]: [...linkedIds(same), ...newcomers] })
    if (same && entry.mobId !== undefined && contactIdsOf(same).length > 0 && same.updated_at < record.updated_at) {
      plan.book.remarks.tally("Records that are newer in the file, and stay as Mob has them")
    }
    const holder = same ? undefined : unique.get(rule.uniqueKey?.(valuesOf(record)))
    if (holder && rule.absorb) amend(holder, rule.absorb(valuesOf(holder), valuesOf(record)))

    const existing = same ?? holder ?? twinOf(entry, record)
    known.bind(entry, existing?.id ?? record.id)
    if (existing) return []
    plan.touch(contactIdsOf(record))
    return [occupy(record) ? record : { ...record, is_primary: false }]
  }

  yield* inChunks(entries, (chunk) =>
    Effect.sync(() => {
      const fresh = chunk.flatMap(planOne)
      plan.write(() => table.insertAll(fresh))
    })
  )
  for (const amendment of amendments) plan.write(amendment)
})
