import * as Effect from "effect/Effect"
import { quote } from "../../../domain/errors.ts"
import { mergeContacts } from "../../../domain/identity/merge.ts"
import { isStandIn } from "../../../domain/identity/names.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { cut, fold } from "../../../domain/text.ts"
import type { Entry } from "../../../formats/book.ts"
import { OffHeapList } from "../../../formats/off-heap-list.ts"
import { fieldOf } from "../store/rows.ts"
import { tableOf } from "../store/table.ts"
import { drafterOf } from "./drafting.ts"
import { ownCard } from "./own-card.ts"
import type { Plan } from "./plan.ts"
import { recogniserOf } from "./recognition.ts"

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

export const planContacts = Effect.fnUntraced(function* (plan: Plan, matches: ReadonlyMap<string, string>) {
  const table = yield* tableOf(Contact)
  const recognise = yield* recogniserOf(plan, Contact)
  const draft = drafterOf(plan, Contact)
  const { card } = yield* ownCard
  let me = card === undefined || plan.replaced.has(card.id) ? undefined : card
  /** Two of a file's contacts are one here if they have been merged since. */
  const latest = new OffHeapList<Contact>()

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

  const planOne = (entry: Entry, id: string, kept: Contact | undefined): Array<Contact> => {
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
      latest.put(after, id)
      plan.touch([id])
      plan.write(() => table.save(kept, { ...after, ...nameIn(after) }))
    }
    return []
  }

  yield* plan.inBatches(
    Contact,
    Effect.fnUntraced(function* (entries) {
      const known = yield* recognise(entries)
      const found = yield* table.findAll(entries.flatMap(({ ref }) => matches.get(ref) ?? []))
      const here = new Map<string, Contact>(found.map((contact) => [contact.id, contact]))
      const fresh = entries.flatMap((entry) => {
        const id = plan.idOf(Contact, entry.ref) ?? ""
        known.bind(entry, id)
        return planOne(entry, id, latest.get(id) ?? here.get(id))
      })
      plan.write(() => table.insertAll(fresh))
    })
  )
})
