import * as Effect from "effect/Effect"
import { InvalidInput } from "../../../domain/errors.ts"
import { isSameMethod } from "../../../domain/identity/methods.ts"
import { ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { type Correction, isReplaced } from "../../../domain/records/former-detail.ts"
import { describeRelationship } from "../../../domain/records/relationship.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { ContactDetails } from "../records/contact-details.ts"
import { type ContactChanges, Contacts, type NewContact } from "../records/contacts.ts"
import { distinctPairs } from "../records/distinct-pairs.ts"
import { Notes } from "../records/notes.ts"
import { Photos } from "../records/photos.ts"
import { Relationships } from "../records/relationships.ts"
import { Tags } from "../records/tags.ts"
import { ContactNames } from "./contact-names.ts"

interface Shortcuts {
  readonly email?: string
  readonly phone?: string
  readonly city?: string
  readonly tags?: ReadonlyArray<string>
  readonly note?: string
}

interface Tie {
  /** What the new person is to `related_to`, or else to the user. */
  readonly relationship?: string
  readonly related_to?: ContactId
}

export type NewPerson = NewContact & Shortcuts & Tie
type PersonChanges = ContactChanges & Shortcuts & { readonly not_duplicate_of?: ContactId }

const METHOD_TYPES = ["email", "phone"] as const
const BESIDE_THE_CITY = ADDRESS_PARTS.filter((part) => part !== "city")

/** The primary one, or else the only one. */
const mainOf = <Detail extends { readonly is_primary: boolean }>(details: ReadonlyArray<Detail>) =>
  details.find(({ is_primary }) => is_primary) ?? (details.length === 1 ? details[0] : undefined)

/** Writes a contact together with the records that are said in the same breath. */
export class ContactShortcuts extends Effect.Service<ContactShortcuts>()("ContactShortcuts", {
  effect: Effect.gen(function* () {
    const contacts = yield* Contacts
    const names = yield* ContactNames
    const { methods, addresses } = yield* ContactDetails
    const pairs = yield* distinctPairs
    const notes = yield* Notes
    const photos = yield* Photos
    const relationships = yield* Relationships
    const tags = yield* Tags

    const reachAt = Effect.fnUntraced(function* (
      method: { readonly contact_id: ContactId; readonly type: "email" | "phone"; readonly value: string },
      { is_correction }: Correction
    ) {
      const known = (yield* methods.of(method.contact_id)).filter(({ type }) => type === method.type)
      const same = known.find((other) => isSameMethod(other, method))
      const mistaken = is_correction ? mainOf(known) : undefined
      if (same && mistaken && same !== mistaken) yield* methods.remove(mistaken.id)
      const kept = same ?? mistaken
      yield* kept
        ? methods.update(kept.id, { value: is_correction ? method.value : undefined, is_primary: true, is_correction })
        : methods.create({ ...method, is_primary: true })
    })

    /** The old street goes with the old city, unless only the city was wrong. An office is nobody's home. */
    const moveTo = Effect.fnUntraced(function* (contact_id: ContactId, city: string, { is_correction }: Correction) {
      const known = yield* addresses.of(contact_id)
      const home = mainOf(known.filter(({ is_primary, label = "home" }) => is_primary || /home/i.test(label)))
      if (home === undefined) return void (yield* addresses.create({ contact_id, city, is_primary: true }))
      const hasMoved = !is_correction && (home.city === undefined || isReplaced(home.city, city))
      yield* addresses.update(home.id, {
        city,
        is_primary: true,
        is_correction,
        clear: hasMoved ? BESIDE_THE_CITY : []
      })
    })

    const relate = Effect.fnUntraced(function* (contact_id: ContactId, { relationship, related_to }: Tie) {
      if (relationship === undefined) {
        if (related_to === undefined) return undefined
        return yield* new InvalidInput({ message: "related_to needs relationship: what the new person is to them." })
      }
      const related_contact_id =
        related_to ?? (yield* names.resolve({ words: "me", argument: "related_to", among: "live", mayWrite: true }))
      const tie = yield* relationships.create({ contact_id, relationship_type: relationship, related_contact_id })
      return tie.label ? describeRelationship(tie.contact_name ?? "", tie.label, tie.related_contact_name) : tie.summary
    })

    return {
      create: Effect.fnUntraced(function* (person: NewPerson) {
        const { email, phone, city, note } = person
        const itsTags = yield* Effect.forEach(person.tags ?? [], (name) => tags.ensure(name))
        const contact = yield* contacts.create({ ...person, tag_ids: itsTags.map(({ id }) => id) })
        const contact_id = contact.id
        for (const type of METHOD_TYPES) {
          const value = person[type]
          if (value !== undefined) yield* methods.create({ contact_id, type, value, is_primary: true })
        }
        if (city !== undefined) yield* addresses.create({ contact_id, city, is_primary: true })
        if (note !== undefined) yield* notes.create({ contact_id, body: note })
        return { ...contact, email, phone, city, relationship: yield* relate(contact_id, person) }
      }),

      update: Effect.fnUntraced(function* (contact_id: ContactId, changes: PersonChanges) {
        const { email, phone, city, note, not_duplicate_of } = changes
        for (const name of changes.tags ?? []) yield* tags.tagContact(contact_id, name)
        const contact = yield* contacts.update(contact_id, changes)
        for (const type of METHOD_TYPES) {
          const value = changes[type]
          if (value !== undefined) yield* reachAt({ contact_id, type, value }, changes)
        }
        if (city !== undefined) yield* moveTo(contact_id, city, changes)
        if (note !== undefined) yield* notes.create({ contact_id, body: note })
        if (not_duplicate_of !== undefined) yield* pairs.add(contact_id, not_duplicate_of)
        const isPhotoCleared = changes.clear?.includes("photo")
        if (isPhotoCleared) yield* photos.remove(contact_id)
        return { ...contact, email, phone, city, not_duplicate_of, has_photo: isPhotoCleared ? false : undefined }
      })
    }
  })
}) {}
