import * as Effect from "effect/Effect"
import { generationsClash, readName } from "../../../domain/identity/names.ts"
import { areTwoPeople } from "../../../domain/identity/person.ts"
import { Contact } from "../../../domain/records/contact.ts"
import type { Entry } from "../../../formats/book.ts"
import { isReusableId } from "../../../formats/card-records.ts"
import { listIn } from "../../../formats/json/values.ts"
import { inChunksOffHeap } from "../../chunks.ts"
import { matchFirstRelease } from "./first-release.ts"
import { matchByMethods, personIn } from "./matching.ts"
import { ownCard } from "./own-card.ts"
import type { Plan } from "./plan.ts"
import { recogniserOf } from "./recognition.ts"

/** Whether the id that led to this contact is now on someone else's card. A new family name alone is no sign of that. */
const isAnothers = ({ source, mobId, values }: Entry, contact: Contact) => {
  const person = personIn(values)
  if (mobId === undefined && generationsClash(readName(person), readName(contact))) return true
  return isReusableId(source) && areTwoPeople({ ...person, last_name: contact.last_name }, contact)
}

/** Decides who each of the file's contacts is. Returns, by ref, the ids of those who are here; the rest are new. */
export const identifyContacts = Effect.fnUntraced(function* (plan: Plan) {
  const { book } = plan
  const recognise = yield* recogniserOf(plan, Contact)
  const matches = new Map<string, string>()
  const claimed = new Set<string>()
  /** Everyone is new until they are matched. */
  const match = (ref: string, id: string) => {
    plan.created.delete(plan.idOf(Contact, ref) ?? "")
    plan.bind(Contact, ref, id)
    matches.set(ref, id)
    claimed.add(id)
  }

  yield* inChunksOffHeap(book.listOf(Contact), (entries) =>
    Effect.map(recognise(entries), (known) => {
      for (const entry of entries) {
        const { ref, values } = entry
        const byId = known.recordFor(entry)
        const contact = byId && isAnothers(entry, byId) ? known.recordFor({ ...entry, source: undefined }) : byId
        const isInTrash = contact?.deleted_at !== undefined
        if (isInTrash || (contact && known.isRepeatOf(entry, contact.id))) plan.repeated.add(ref)
        else for (const tag of listIn(values.tag_ids)) plan.usedTags.add(tag)
        if (isInTrash && !values.deleted_at)
          book.remarks.tally("Contacts left in the trash, where contact_restore finds them")
        if (contact) match(ref, contact.id)
        else {
          const id = known.newIdFor(entry)
          plan.created.add(id)
          plan.bind(Contact, ref, id)
        }
      }
    })
  )

  for (const [ref, id] of yield* matchFirstRelease(book, (ref) => !matches.has(ref), claimed)) {
    match(ref, id)
    plan.repeated.add(ref)
  }

  const { card, isBlank } = yield* ownCard
  const me = book.me === undefined || matches.has(book.me) ? undefined : book.listOf(Contact).get(book.me)
  const isFree = card && !card.deleted_at && !claimed.has(card.id) && !plan.replaced.has(card.id)
  if (me && isFree && !me.values.deleted_at && (isBlank || !areTwoPeople(personIn(me.values), card))) {
    match(me.ref, card.id)
    if (isBlank) plan.filledOwnCard = card.id
  }

  for (const [ref, id] of yield* matchByMethods(book, (ref) => !matches.has(ref), claimed)) match(ref, id)
  return matches
})
