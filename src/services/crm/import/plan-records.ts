import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { Tag } from "../../../domain/records/tag.ts"
import type { Kind, Stored } from "../../../domain/schema/kind.ts"
import type { Entry } from "../../../formats/book.ts"
import type { Values } from "../../../formats/fit.ts"
import { tableOf } from "../store/table.ts"
import { drafterOf } from "./drafting.ts"
import { importHistory } from "./history.ts"
import { visitNeighbours } from "./neighbours.ts"
import type { Plan } from "./plan.ts"
import { type Recognised, recogniserOf } from "./recognition.ts"
import { ruleFor } from "./rules.ts"
import { twinFinder } from "./twins.ts"

/** Plans the entries of one kind: each is a record that is here, says the same as one, or is new. */
export const planRecords = Effect.fnUntraced(function* <A, I, Id extends string>(plan: Plan, kind: Kind<A, I, Id>) {
  type Held = Stored<A, Id>
  const table = yield* tableOf(kind)
  const { contactIdsOf, ownerFields, linkedIds, contactLink } = table.layout
  const rule = ruleFor(kind.name)
  const draft = drafterOf(plan, kind)
  const isAlias = kind.table === ContactAlias.table
  const contacts = yield* tableOf(Contact)
  const recognise = yield* recogniserOf(plan, kind)
  const isNews = ({ ref, source, values }: Entry) => {
    if (source !== undefined) return true
    // A tag that is only a word on a card is needed only if that card is news.
    if (kind.table === Tag.table) return plan.usedTags.has(ref)
    // What the user has changed or deleted since a card was imported does not come back with the same card.
    return typeof values.contact_id !== "string" || !plan.repeated.has(values.contact_id)
  }

  const history = yield* importHistory
  /** Leaves out what a contact who is here was given as another kind of record. */
  const notYetImported = Effect.fnUntraced(function* (entries: ReadonlyArray<Entry>) {
    const { earlierKind } = rule
    if (earlierKind === undefined) return entries
    const earlierSource = ({ source = "" }: Entry) => source.replace(kind.table, earlierKind.table)
    const imported = yield* history.idsFor(entries.map(earlierSource))
    const isNewcomers = ({ values }: Entry) => plan.created.has(plan.idOf(Contact, values.contact_id) ?? "")
    return entries.filter((entry) => isNewcomers(entry) || !imported.has(earlierSource(entry)))
  })

  const claimed = new Set<string>()
  const twins = twinFinder<Held>(kind, contactIdsOf, claimed)
  const unrecognised = Effect.fnUntraced(function* (batch: ReadonlyArray<Entry>) {
    const entries = batch.filter(isNews)
    const known = yield* recognise(entries)
    return entries.filter((entry) => {
      const record = known.recordFor(entry)
      if (record) claimed.add(record.id)
      return record === undefined
    })
  })
  yield* visitNeighbours(plan, kind, unrecognised, twins.hold)

  const amendments: Array<() => Effect.Effect<void>> = []
  const amend = (record: Held, changes: Values) => {
    if (Record.isEmptyRecord(changes)) return
    plan.touch(contactIdsOf(record))
    amendments.push(() => table.save(record, changes))
  }

  const planOne = (entry: Entry, known: Recognised<A, I, Id>, contactIdsInUse: ReadonlySet<string>): Array<Held> => {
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
    const repeat = (same ?? rival) ? undefined : twins.repeatOf(entry, record)
    if (repeat) amend(repeat.first, repeat.changes)

    const twin = (same ?? repeat) ? undefined : (rival ?? twins.twinOf(entry, record))
    if (twin && rule.absorb) amend(twin, rule.absorb(twin, record))

    const existing = same ?? repeat?.first ?? twin
    known.bind(entry, existing?.id ?? record.id)
    if (existing) return []
    plan.touch(contactIds)
    return [twins.admit(record)]
  }

  yield* plan.inBatches(
    kind,
    Effect.fnUntraced(function* (batch) {
      const entries = yield* notYetImported(batch.filter(isNews))
      const known = yield* recognise(entries)
      const namesakes = isAlias ? yield* contacts.findAll(entries.map(({ ref }) => ref)) : []
      const contactIdsInUse = new Set(namesakes.map(({ id }) => id))
      const fresh = entries.flatMap((entry) => planOne(entry, known, contactIdsInUse))
      plan.write(() => table.insertAll(fresh))
      for (const amendment of amendments.splice(0)) plan.write(amendment)
    })
  )
})
