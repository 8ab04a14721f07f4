import * as Schema from "effect/Schema"
import { ageOn, birthdayKey, birthdayMode } from "../dates/birthday.ts"
import { firstDayOf } from "../dates/calendar.ts"
import { familyFirstName } from "../identity/name-order.ts"
import {
  Birthday,
  Cadence,
  ContactId,
  hinted,
  Label,
  oneOf,
  PartialDate,
  Text,
  Value,
  withDefault
} from "../schema/fields.ts"
import { defineKind, type StoredOf } from "../schema/kind.ts"
import { fold, indexable, phraseKey } from "../text.ts"
import { TagId } from "./tag.ts"

export const CONTACT_STATUSES = ["active", "archived", "deceased"] as const

export const ContactFields = Schema.Struct({
  first_name: Label,
  middle_name: Schema.optional(Label),
  last_name: Schema.optional(Label),
  name_prefix: Schema.optional(hinted(Label, "Such as Dr.")),
  name_suffix: Schema.optional(hinted(Label, "Such as Jr.")),
  nickname: Schema.optional(Label),
  maiden_name: Schema.optional(Label),
  gender: Schema.optional(Label),
  pronouns: Schema.optional(Label),
  avatar_url: Schema.optional(Value),
  birthday: Schema.optional(hinted(Birthday, "1990-03-15, --03-15 (no year), ~1990, or words")),
  birthday_calendar: Schema.optional(oneOf("gregorian", "chinese")),
  status: withDefault(oneOf(...CONTACT_STATUSES), "active"),
  deceased_date: Schema.optional(PartialDate),
  is_favorite: withDefault(Schema.Boolean, false),
  keep_in_touch_days: Schema.optional(Cadence),
  job_title: Schema.optional(Label),
  company: Schema.optional(Label),
  industry: Schema.optional(Label),
  work_notes: Schema.optional(Text),
  met_at_date: Schema.optional(PartialDate),
  met_at_location: Schema.optional(Label),
  met_through_contact_id: Schema.optional(ContactId),
  met_description: Schema.optional(Text)
})
export type ContactFields = typeof ContactFields.Type

export const nameOf = (contact: Pick<ContactFields, "first_name" | "middle_name" | "last_name">): string => {
  const { first_name, last_name } = contact
  return last_name === undefined ? first_name : (familyFirstName(contact) ?? `${first_name} ${last_name}`)
}

export const Contact = defineKind({
  name: "contact",
  table: "contacts",
  id: ContactId,
  fields: Schema.Struct({
    ...ContactFields.fields,
    is_me: withDefault(Schema.Boolean, false),
    tag_ids: Schema.optionalWith(Schema.Array(TagId), { default: () => [] })
  }),
  link: { field: "tag_ids", table: "contact_tags", ownColumn: "contact_id", otherColumn: "tag_id" },
  derive: (contact) => ({
    name: nameOf(contact),
    // The separator sorts before a space, which puts "Lee, Zoe" before "Lee Adams, Al".
    sort_name: indexable(
      [contact.last_name, contact.first_name].flatMap((name) => (name ? [fold(name)] : [])).join("\t")
    ),
    company_key: contact.company && phraseKey(contact.company),
    birthday_month_day: birthdayKey(contact.birthday, contact.birthday_calendar)
  })
})
export type Contact = StoredOf<typeof Contact>

/** Age stops at death, and is unknown when the date of death is. */
export const ageOf = (
  { birthday, birthday_calendar, status, deceased_date }: ContactFields,
  today: string
): number | undefined => {
  const until = status === "deceased" ? deceased_date && firstDayOf(deceased_date) : today
  return birthday === undefined || until === undefined ? undefined : ageOn(birthday, until, birthday_calendar)
}

export const presentContact = ({ id, is_me, tag_ids, ...contact }: Contact, today: string) => {
  const mode = contact.birthday === undefined ? undefined : birthdayMode(contact.birthday)
  const age = ageOf(contact, today)
  return {
    id,
    name: nameOf(contact),
    ...contact,
    birthday_mode: mode,
    age,
    age_is_approximate: age === undefined ? undefined : mode === "approximate_age",
    is_me: is_me || undefined
  }
}

/** A contact as a row of a list. */
export const summariseContact = (contact: Contact) => ({
  id: contact.id,
  name: nameOf(contact),
  first_name: contact.first_name,
  last_name: contact.last_name,
  name_suffix: contact.name_suffix,
  nickname: contact.nickname,
  company: contact.company,
  job_title: contact.job_title,
  birthday: contact.birthday,
  birthday_calendar: contact.birthday_calendar,
  status: contact.status,
  is_favorite: contact.is_favorite,
  is_me: contact.is_me || undefined,
  deleted_at: contact.deleted_at
})
