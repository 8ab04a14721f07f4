import * as Effect from "effect/Effect"
import { quote } from "../../../domain/errors.ts"
import { mergeContacts } from "../../../domain/identity/merge.ts"
import { isStandIn } from "../../../domain/identity/names.ts"
import { areTwoPeople } from "../../../domain/identity/person.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { cut, fold } from "../../../domain/text.ts"
import type { Entry } from "../../../formats/book.ts"
import { inChunks } from "../../chunks.ts"
import { fieldOf } from "../store/rows.ts"
import { tableOf } from "../store/table.ts"
import { drafterOf } from "./drafting.ts"
import { matchByMethods, personIn } from "./matching.ts"
import { ownCard } from "./own-card.ts"
import type { Plan } from "./plan.ts"
import { recognise } from "./recognition.ts"

/** Decides who each of the file's contacts is: someone here, or someone new. */
export const identifyContacts = Effect.fnUntraced(function* (plan: Plan) {
  const { book } = plan
  const entries = book.entriesOf(Contact)
  const known = yield* recognise(plan, Contact, entries)
  const matches = new Map<Entry, Contact>()
  for (const entry of entries) {
    const contact = known.recordFor(entry)
    if (contact === undefined) continue
    matches.set(entry, contact)
    const isInTrash = contact.deleted_at !== undefined
    if (isInTrash || known.isRepeatOf(entry, contact.id)) plan.repeated.add(entry.ref)
    if (isInTrash && !entry.values.deleted_at)
      book.remarks.tally("Contacts left in the trash, where contact_restore finds them")
  }
  const claimed = new Set<string>([...matches.values()].map(({ id }) => id))

  const { card, isBlank } = yield* ownCard
  const me = entries.find(({ values }) => values.is_me === true)
  const isFree = card && !card.deleted_at && !claimed.has(card.id) && !plan.replaced.has(card.id)
  if (
    me &&
    isFree &&
    !matches.has(me) &&
    !me.values.deleted_at &&
    (isBlank || !areTwoPeople(personIn(me.values), card))
  ) {
    matches.set(me, card)
    claimed.add(card.id)
    if (isBlank) plan.filledOwnCard = card.id
  }

  const strangers = entries.filter((entry) => !matches.has(entry) && !entry.values.deleted_at)
  for (const [entry, contact] of yield* matchByMethods(book, strangers, claimed)) matches.set(entry, contact)
  yield* inChunks(entries, (chunk) =>
    Effect.sync(() => {
      for (const entry of chunk) {
        const id = matches.get(entry)?.id ?? known.newIdFor(entry)
        if (!matches.has(entry)) plan.created.add(id)
        known.bind(entry, id)
      }
    })
  )
  return matches
})

const NAME_FIELDS = ["first_name", "middle_name", "last_name"] as const
const nameIn = (contact: Contact) => Object.fromEntries(NAME_FIELDS.map((field) => [field, contact[field]]))

/** The contact with its gaps filled. A name that only stood in for one is a gap too. */
const filled = (plan: Plan, kept: Contact, offered: Contact) => {
  const isRenamed = plan.filledOwnCard === kept.id || (isStandIn(kept) && !isStandIn(offered))
  const agreed = Object.entries(kept).filter(([field, value]) => {
    const other = fieldOf(offered, field)
    return typeof value === "string" && typeof other === "string" && fold(value) === fold(other)
  })
  const { contact, conflicts } = mergeContacts(
    { ...kept, ...(isRenamed && nameIn(offered)) },
    {
      ...offered,
      ...(!isRenamed && Object.fromEntries(agreed)),
      ...(isStandIn(offered) && !isRenamed && nameIn(kept)),
      status: offered.status === "active" ? kept.status : offered.status
    }
  )
  for (const conflict of conflicts) {
    plan.book.remarks.warn(`${quote(nameOf(kept))} keeps the value in Mob. The file has ${cut(conflict, 200)}`)
  }
  return { ...contact, created_at: kept.created_at }
}

export const planContacts = Effect.fnUntraced(function* (plan: Plan, matches: ReadonlyMap<Entry, Contact>) {
  const table = yield* tableOf(Contact)
  const draft = drafterOf(plan, Contact)
  const { card } = yield* ownCard
  let me = card === undefined || plan.replaced.has(card.id) ? undefined : card
  /** Two of a file's contacts are one here if they have been merged since. */
  const latest = new Map<string, Contact>()

  const mayBeMe = (offered: Contact) => {
    const holder = me
    if (holder && holder.id !== offered.id) {
      if (holder.deleted_at === undefined || offered.deleted_at !== undefined || holder !== card) {
        plan.book.remarks.warn(
          `${quote(nameOf(offered))} is the file's "me", but you have another card. They are an ordinary contact here.`
        )
        return false
      }
      plan.write(() => table.save(holder, { is_me: false }))
    }
    me = offered
    return true
  }

  const planOne = (entry: Entry): Array<Contact> => {
    const id = plan.idOf(Contact, entry.ref) ?? ""
    const kept = latest.get(id) ?? matches.get(entry)
    const drafted = plan.repeated.has(entry.ref) ? undefined : draft(id, entry.values)
    if ((kept ?? drafted)?.status === "deceased") plan.deceased.add(id)
    if (drafted === undefined) return []
    const introducer = drafted.met_through_contact_id === id ? undefined : drafted.met_through_contact_id
    const offered = { ...drafted, is_me: drafted.is_me && mayBeMe(drafted), met_through_contact_id: introducer }
    if (kept === undefined) return [offered]
    const after = filled(plan, kept, offered)
    const isChanged =
      JSON.stringify([table.layout.toRow(after), after.tag_ids]) !==
      JSON.stringify([table.layout.toRow(kept), kept.tag_ids])
    if (isChanged) {
      latest.set(id, after)
      plan.touch([id])
      plan.write(() => table.save(kept, { ...after, ...nameIn(after) }))
    }
    return []
  }

  yield* inChunks(plan.book.entriesOf(Contact), (chunk) =>
    Effect.sync(() => {
      const fresh = chunk.flatMap(planOne)
      plan.write(() => table.insertAll(fresh))
    })
  )
})
