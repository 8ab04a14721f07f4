import * as Effect from "effect/Effect"
import { birthdayAtAge, birthdayForAge, isBirthday, isBornAfter } from "../../../domain/dates/birthday.ts"
import { firstDayOf, lastDayOf } from "../../../domain/dates/calendar.ts"
import { refuse } from "../../../domain/errors.ts"
import { Contact, type ContactFields, nameOf, presentContact } from "../../../domain/records/contact.ts"
import { type Correction, isReplaced, REMEMBERED_FIELDS } from "../../../domain/records/former-detail.ts"
import type { TagId } from "../../../domain/records/tag.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import { storeOf } from "../store/store.ts"
import { bookEntries } from "../sync/entries.ts"
import { FormerDetails } from "./former-details.ts"
import { Reminders } from "./reminders.ts"
import { Settings } from "./settings.ts"
import { Tags } from "./tags.ts"

interface WithAge {
  /** Stored as an estimated year of birth. */
  readonly age?: number
}

export interface NewContact extends Omit<ContactFields, "status">, WithAge {
  readonly status?: ContactFields["status"]
  readonly tag_ids?: ReadonlyArray<TagId>
}

export type ContactChanges = Changes<ContactFields> & WithAge & Correction

const BOOK_NEWS = {
  left: "Archived contacts leave the address book on the user's synced devices, and return when active.",
  back: "They are back in the address book on the user's synced devices."
}

/** The birthday that `age` and `birthday` give between them. `known` is the one already stored. */
const birthdayFrom = (input: WithAge & Partial<ContactFields>, today: string, known?: string) => {
  const { age, birthday, deceased_date } = input
  const exact = birthday ?? known
  const reachedOn = deceased_date === undefined ? today : firstDayOf(deceased_date)
  if (age === undefined) return Effect.succeed(birthday)
  if (exact === undefined || (birthday === undefined && exact.startsWith("~")))
    return Effect.succeed(birthdayForAge(age, reachedOn))
  const born = birthdayAtAge(exact, age, reachedOn, input.birthday_calendar)
  return born === undefined
    ? refuse(`age ${age} does not fit the birthday ${exact}. Send the right birthday, without age.`)
    : Effect.succeed(born)
}

const checkLife = ({ birthday, birthday_calendar, status, deceased_date }: Partial<ContactFields>, today: string) => {
  if (birthday !== undefined && !isBirthday(birthday, birthday_calendar))
    return refuse(`birthday ${birthday} is no day of the ${birthday_calendar ?? "gregorian"} calendar.`)
  if (deceased_date === undefined) return Effect.void
  if (status !== "deceased")
    return refuse("deceased_date needs the status deceased. Send that status, or leave the date out.")
  if (firstDayOf(deceased_date) > today) return refuse(`deceased_date ${deceased_date} is in the future.`)
  if (birthday !== undefined && isBornAfter(birthday, lastDayOf(deceased_date))) {
    return refuse(`deceased_date ${deceased_date} is before the birthday ${birthday}. Correct one of them.`)
  }
  return Effect.void
}

/** A date of death says that the person has died, unless the call says otherwise. */
const statusFrom = ({ status, deceased_date }: Partial<ContactFields>) =>
  status ?? (deceased_date === undefined ? undefined : "deceased")

export class Contacts extends Effect.Service<Contacts>()("Contacts", {
  effect: Effect.gen(function* () {
    const store = yield* storeOf(Contact)
    const settings = yield* Settings
    const tags = yield* Tags
    const formerDetails = yield* FormerDetails
    const reminders = yield* Reminders
    const book = yield* bookEntries

    const present = Effect.fnUntraced(function* (contact: Contact) {
      const { today } = yield* settings.now
      const introducer = contact.met_through_contact_id && (yield* store.table.find(contact.met_through_contact_id))
      const shown = introducer?.deleted_at === undefined ? introducer : undefined
      return {
        ...presentContact(contact, today),
        met_through_contact_id: shown?.id,
        met_through_contact_name: shown && nameOf(shown),
        tags: yield* tags.namesOn(contact)
      }
    })

    return {
      get: (id: ContactId) => Effect.flatMap(store.get(id), present),

      create: Effect.fnUntraced(function* (input: NewContact) {
        const { today } = yield* settings.now
        const fields = { ...input, birthday: yield* birthdayFrom(input, today), status: statusFrom(input) }
        yield* checkLife(fields, today)
        return yield* present(yield* store.create(fields))
      }),

      update: Effect.fnUntraced(function* (id: ContactId, changes: ContactChanges) {
        const { today } = yield* settings.now
        const before = yield* store.get(id)
        if (changes.met_through_contact_id === id) return yield* refuse("met_through_contact_id must be someone else.")
        const status = statusFrom(changes) ?? before.status
        const isRevived = status !== "deceased" && changes.deceased_date === undefined
        const clear = (changes.clear ?? []).flatMap((field) =>
          field === "birthday" ? [field, "birthday_calendar"] : field
        )
        if (status === "archived" && isRevived && before.deceased_date && !clear.includes("deceased_date")) {
          return yield* refuse(
            'status archived would erase the date of death, and the deceased are out of the lists already. If this person is alive, add clear: ["deceased_date"].'
          )
        }
        const revised = yield* store.revise(before, {
          ...changes,
          status,
          clear: isRevived ? [...clear, "deceased_date"] : clear
        })
        const said = { ...changes, deceased_date: revised.deceased_date, birthday_calendar: revised.birthday_calendar }
        const after = { ...revised, birthday: (yield* birthdayFrom(said, today, revised.birthday)) ?? revised.birthday }
        // Only what this call touches is checked, so that an odd imported date never blocks another correction.
        if (
          after.birthday !== before.birthday ||
          after.birthday_calendar !== before.birthday_calendar ||
          after.deceased_date !== before.deceased_date ||
          changes.deceased_date
        ) {
          yield* checkLife(after, today)
        }
        if ((before.status === "deceased") !== (status === "deceased"))
          yield* reminders.silence(id, status === "deceased")
        const saved = yield* store.save(before, after)
        for (const field of REMEMBERED_FIELDS) {
          const [old, now] = [before[field], saved[field]]
          if (changes.is_correction) {
            if (isReplaced(now, old)) yield* formerDetails.withdraw({ contact_id: id, field, value: now })
          } else if (isReplaced(old, now)) yield* formerDetails.keep({ contact_id: id, field, value: old })
        }
        const isMoved = (before.status === "archived") !== (status === "archived") && (yield* book.isStarted)
        const address_book = isMoved ? BOOK_NEWS[status === "archived" ? "left" : "back"] : undefined
        return { ...(yield* present(saved)), address_book }
      }),

      /** Only the contact is marked. Their records are hidden by that mark, so restoring brings all back. */
      remove: (id: ContactId) => store.remove(id),
      restore: (id: ContactId) => Effect.flatMap(store.restore(id), present)
    }
  })
}) {}
