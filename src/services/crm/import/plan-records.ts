import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { Contact } from "../../../domain/records/contact.ts"
import type { Kind, Stored } from "../../../domain/schema/kind.ts"
import type { Entry } from "../../../formats/book.ts"
import type { Values } from "../../../formats/fit.ts"
import { inChunks } from "../../chunks.ts"
import { tableOf } from "../store/table.ts"
import { drafterOf } from "./drafting.ts"
import { neighboursOf } from "./neighbours.ts"
import type { Plan } from "./plan.ts"
import { recognise } from "./recognition.ts"
import { ruleFor } from "./rules.ts"
import { twinFinder } from "./twins.ts"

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
  const namesakes = isAlias ? yield* (yield* tableOf(Contact)).findAll(entries.map(({ ref }) => ref)) : []
  const contactIdsInUse = new Set<string>(namesakes.map(({ id }) => id))

  const claimed = new Set<string>(entries.flatMap((entry) => known.recordFor(entry)?.id ?? []))
  const twins = twinFinder<Held>(kind, contactIdsOf, claimed)
  yield* inChunks(yield* neighboursOf(plan, kind, entries), (chunk) => Effect.sync(() => chunk.forEach(twins.hold)))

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
    // An alias is its id, and must not hide a contact who still has that id here.
    if (isAlias && (record.id !== entry.mobId || contactIdsInUse.has(record.id))) return []
    const contactIds = contactIdsOf(record)
    const newcomers = contactIds.filter((id) => plan.created.has(id))
    // A contact whose import was undone starts afresh, but an activity shared with others takes them in again.
    const same = ownerFields.length > 0 && newcomers.length > 0 ? undefined : known.recordFor(entry)
    if (same && contactLink && newcomers.length > 0)
      amend(same, { [contactLink.field]: [...linkedIds(same), ...newcomers] })
    if (same && entry.mobId !== undefined && contactIdsOf(same).length > 0 && same.updated_at < record.updated_at) {
      plan.book.remarks.tally("Records that are newer in the file, and stay as Mob has them")
    }
    const rival = same ? undefined : twins.rivalOf(record)
    if (rival && rule.absorb) amend(rival, rule.absorb(rival, record))

    const repeat = (same ?? rival) ? undefined : twins.repeatOf(entry, record)
    if (repeat) amend(repeat.first, repeat.changes)

    const existing = same ?? rival ?? repeat?.first ?? twins.twinOf(entry, record)
    known.bind(entry, existing?.id ?? record.id)
    if (existing) return []
    plan.touch(contactIds)
    return [twins.admit(record)]
  }

  yield* inChunks(entries, (chunk) =>
    Effect.sync(() => {
      const fresh = chunk.flatMap(planOne)
      plan.write(() => table.insertAll(fresh))
    })
  )
  for (const amendment of amendments) plan.write(amendment)
})
