import * as Record from "effect/Record"
import { birthdayMode, birthYearOf, monthDayOf } from "../dates/birthday.ts"
import { Contact, ContactFields } from "../records/contact.ts"
import type { RelationshipFields } from "../records/relationship.ts"
import type { Stored } from "../schema/kind.ts"
import { fold } from "../text.ts"

type Values = Readonly<Record<string, unknown>>

const spell = (value: unknown) => (typeof value === "string" ? value : JSON.stringify(value))

/** Fills the gaps of `kept` from `other`. Where both have a value, the other's is described in `conflicts`. */
export const fillGaps = (kept: Values, other: Values, fields: ReadonlyArray<string>) => {
  const offered = Record.filter(other, (value, field) => value !== undefined && fields.includes(field))
  const gaps = Record.filter(offered, (_, field) => kept[field] === undefined)
  const conflicts = Object.entries(offered)
    .filter(([field, value]) => kept[field] !== undefined && kept[field] !== value)
    .map(([field, value]) => `${field.replaceAll("_", " ")}: ${spell(value)}`)
  return { merged: { ...kept, ...gaps }, conflicts }
}

/** Whether `exact` is a full date that agrees with what `vague` knows. */
const sharpens = (exact: string | undefined, vague: string | undefined) =>
  exact !== undefined &&
  vague !== undefined &&
  birthdayMode(exact) === "full_date" &&
  (vague === `--${monthDayOf(exact)}` || vague === `~${birthYearOf(exact)}`)

/** The primary's values stand. `introducer` is the name of whoever introduced the secondary. */
export const mergeContacts = (primary: Contact, secondary: Contact, introducer?: string) => {
  const birthday = sharpens(secondary.birthday, primary.birthday) ? secondary.birthday : primary.birthday
  const isDeathDisputed = secondary.deceased_date !== undefined && primary.status !== "deceased"
  const withoutSelf = (contact: Contact) => ({
    ...contact,
    met_through_contact_id: [primary.id, secondary.id].some((id) => id === contact.met_through_contact_id)
      ? undefined
      : contact.met_through_contact_id
  })
  const { merged, conflicts } = fillGaps(
    { ...withoutSelf(primary), birthday },
    {
      ...withoutSelf(secondary),
      birthday: sharpens(birthday, secondary.birthday) ? undefined : secondary.birthday,
      deceased_date: isDeathDisputed ? undefined : secondary.deceased_date,
      is_favorite: undefined
    },
    Object.keys(ContactFields.fields)
  )
  return {
    contact: Contact.validate({
      ...merged,
      is_favorite: primary.is_favorite || secondary.is_favorite,
      is_me: primary.is_me || secondary.is_me,
      tag_ids: [...new Set([...primary.tag_ids, ...secondary.tag_ids])],
      created_at: primary.created_at < secondary.created_at ? primary.created_at : secondary.created_at
    }),
    conflicts: [
      ...conflicts.map((line) => (introducer && line.startsWith("met through") ? `met through: ${introducer}` : line)),
      ...(isDeathDisputed ? [`deceased date: ${secondary.deceased_date}`] : [])
    ]
  }
}

/** The same for two spellings of one email address, phone number or handle. */
export const methodKey = ({ type, value }: { readonly type: string; readonly value: string }): string => {
  if (/^[\d\s()+./-]+$/.test(value) && /\d/.test(value)) return `${type} ${value.replace(/\D/g, "")}`
  // Case matters in a link's path.
  return `${type} ${value.replace(/^(?:\w+:\/\/)?[^/]*/, (host) => host.toLowerCase())}`
}

/** The same for two relationships that one person cannot both have. Only its notes say what a custom one is. */
export const relationshipKey = ({ related_contact_id, relationship_type, notes }: RelationshipFields): string =>
  [related_contact_id, relationship_type, relationship_type === "custom" ? notes : ""].join(" ")

/** The same for two records that say the same in `fields`. */
export const contentKey = (record: Stored<Values, string>, fields: ReadonlyArray<string>): string =>
  fields.map((field) => fold(spell(record[field] ?? ""))).join("\n")
