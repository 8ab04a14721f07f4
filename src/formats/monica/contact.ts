import * as Arr from "effect/Array"
import * as Iterable from "effect/Iterable"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { monthDayOf } from "../../domain/dates/birthday.ts"
import { Activity } from "../../domain/records/activity.ts"
import { FoodPreferences } from "../../domain/records/food-preferences.ts"
import { FormerDetail } from "../../domain/records/former-detail.ts"
import { Note } from "../../domain/records/note.ts"
import { addDetails } from "../card-records.ts"
import { contactValuesOf } from "../card-values.ts"
import { flagIn, objectIn, textIn } from "../json/values.ts"
import { addFirstPhoto, MISSING_PHOTOS } from "../photos.ts"
import { COLLECTIONS, readReminder } from "./history.ts"
import { dayIn, itemsIn, momentIn, type Monica, type MonicaRecord, recordIn } from "./records.ts"
import { compareWith, gapsFilledBy, storedCardOf } from "./stored-card.ts"

/** In the form of a birthday: an estimated year, a month and day, or a whole date. */
const specialDateIn = (value: unknown) => {
  const { date, is_age_based, is_year_unknown } = objectIn(value)
  const day = dayIn(date)
  if (day === undefined) return undefined
  return flagIn(is_age_based) ? `~${day.slice(0, 4)}` : flagIn(is_year_unknown) ? `-${day.slice(4)}` : day
}

/** The automatic birthday reminder is left out, because Mob makes its own. */
const remindersOf = ({ properties, collection }: MonicaRecord, birthday: string | undefined) => {
  const special = [properties.deceased_reminder, properties.first_met_reminder].map(recordIn).filter(({ uuid }) => uuid)
  const isRepeat = ({ uuid }: MonicaRecord) => special.some((reminder) => reminder.uuid === uuid)
  const isBirthday = ({ properties: { delible, initial_date } }: MonicaRecord) =>
    delible !== undefined && !flagIn(delible) && dayIn(initial_date)?.slice(5) === monthDayOf(birthday)
  const others = Iterable.map(collection("reminder"), (item) => recordIn(item))
  return Iterable.appendAll(
    special,
    Iterable.filter(others, (reminder) => !isRepeat(reminder) && !isBirthday(reminder))
  )
}

/** The uuid of their own photo. The others in their gallery may show anything. */
export const avatarOf = ({ properties }: MonicaRecord) => textIn(objectIn(properties.avatar).avatar_photo)

/** Adds a contact with all that is theirs alone, pausing after each record, and returns their `ref`. */
export const readContact = function* (
  monica: Monica,
  position: number,
  record: MonicaRecord,
  isMe: boolean,
  progress: number
): Generator<number, string | undefined> {
  const { book, lookUp } = monica
  const { properties: it, stamps, origin, uuid, collection } = record
  const birthday = specialDateIn(it.birthdate)
  const [died, met] = [specialDateIn(it.deceased_date), specialDateIn(it.first_met_date)]
  const withYear = (date: string | undefined) => (date?.startsWith("--") ? undefined : date?.replace("~", ""))
  const isArchived = it.is_active !== undefined && !flagIn(it.is_active)
  const isDead = flagIn(it.is_dead) || died !== undefined
  const fields = {
    first_name: it.first_name,
    middle_name: it.middle_name,
    last_name: it.last_name,
    nickname: it.nickname,
    gender: lookUp("genders", it.gender).name,
    birthday,
    status: isDead ? "deceased" : isArchived ? "archived" : undefined,
    deceased_date: withYear(died),
    is_favorite: flagIn(it.is_starred),
    is_me: isMe,
    keep_in_touch_days: Number(textIn(it.stay_in_touch_frequency)) || undefined,
    job_title: it.job,
    company: it.company,
    met_at_date: withYear(met),
    met_at_location: it.first_met_where,
    met_description: it.first_met_additional_info,
    met_through_contact_id: it.first_met_through
  }
  const { card: stored, photos } = storedCardOf(book, record)
  const { shared, former, rest } = compareWith(monica, stored, record)
  const names = { first_name: textIn(it.first_name), last_name: textIn(it.last_name) }
  const extras = { ...rest, fields: { ...names, ...gapsFilledBy(stored, fields) } }
  const tags = itemsIn(it.tags).flatMap((tag) => textIn(tag) ?? [])
  const contact = {
    ...contactValuesOf(book, { ...extras, tags: Arr.union(tags, stored.tags) }),
    ...Record.filter(fields, (value) => Predicate.isNotNullable(value) && value !== ""),
    ...stamps
  }
  const contact_id = book.addContact(position, contact, { ref: uuid, ...origin }, JSON.stringify(it))
  if (contact_id === undefined) return undefined

  const addNote = (title: string, body: unknown) =>
    textIn(body) && book.add(Note, { contact_id, title, body, ...stamps })
  addNote("Description", it.description)
  if (died?.startsWith("--")) addNote("Date of death, year unknown", died)
  if (met?.startsWith("--")) addNote("First met, year unknown", met)
  if (textIn(it.food_preferences)) book.add(FoodPreferences, { contact_id, notes: it.food_preferences, ...stamps })

  for (const [type, read] of Object.entries(COLLECTIONS)) {
    for (const item of collection(type)) {
      read(monica, contact_id, recordIn(item), shared)
      yield progress
    }
  }
  const remembrance = recordIn(it.deceased_reminder).uuid
  for (const reminder of remindersOf(record, birthday)) {
    readReminder(monica, contact_id, reminder, remembrance !== undefined && reminder.uuid === remembrance)
    yield progress
  }
  addDetails(book, contact_id, extras)
  const until = dayIn(stamps.updated_at) ?? book.options.now.today
  for (const detail of former) book.add(FormerDetail, { contact_id, ...detail, until })
  book.remarks.tally(
    "Phones, emails and addresses that only a stored vCard still had, kept as former details",
    former.length
  )

  const avatar = avatarOf(record)
  const file = monica.files(lookUp("photos", avatar).dataUrl)
  if (avatar !== undefined && file === undefined) book.remarks.tally(MISSING_PHOTOS)
  yield* addFirstPhoto(book, contact_id, file ? [file] : photos)

  // Monica mostly works this date out from calls and activities, so it is news only when it is later than those.
  const interactions = [
    ...collection("call").map((call) => recordIn(call).properties.called_at),
    ...collection("activity").map((activity) => lookUp("activities", activity).happened_at)
  ]
  const lastDay = dayIn(it.last_talked_to)
  if (lastDay !== undefined && interactions.every((moment) => (dayIn(moment) ?? "") < lastDay)) {
    const lastTalk = { type: "other", title: "Last talked", occurred_at: momentIn(it.last_talked_to) }
    book.add(Activity, { ...lastTalk, participant_contact_ids: [contact_id], ...stamps }, origin)
  }
  return contact_id
}
