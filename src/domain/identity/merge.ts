import * as Record from "effect/Record"
import { birthdayMode, monthDayOf } from "../dates/birthday.ts"
import { Contact, ContactFields } from "../records/contact.ts"
import type { RelationshipFields } from "../records/relationship.ts"
import { yearsApart } from "./person.ts"

type Values = Readonly<Record<string, unknown>>

const spell = (value: unknown) => (typeof value === "string" ? value : JSON.stringify(value))
const plain = (value: unknown) => spell(value).replace(/\s+/g, " ").trim()

/** Fills the gaps of `kept` from `other`. Where both have a value, the other's is described in `conflicts`. */
export const fillGaps = (kept: Values, other: Values, fields: ReadonlyArray<string>) => {
  const offered = Record.filter(other, (value, field) => value !== undefined && fields.includes(field))
  const gaps = Record.filter(offered, (_, field) => kept[field] === undefined)
  const conflicts = Object.entries(offered)
    .filter(([field, value]) => kept[field] !== undefined && plain(kept[field]) !== plain(value))
    .map(([field, value]) => `${field.replaceAll("_", " ")}: ${spell(value)}`)
  return { merged: { ...kept, ...gaps }, conflicts }
}

const isGuess = (birthday: string | undefined) => birthday !== undefined && birthdayMode(birthday) === "approximate_age"

/** Whether `exact` is a full date that agrees with what `vague` knows. */
const sharpens = (exact: string | undefined, vague: string | undefined) =>
  exact !== undefined &&
  vague !== undefined &&
  birthdayMode(exact) === "full_date" &&
  // An age gives the year of birth only to within one.
  (vague === `--${monthDayOf(exact)}` || (isGuess(vague) && yearsApart(exact, vague) <= 1))

/** Of 2019 and 2019-05-03, the second. Nothing if they disagree. */
const sharperDate = (a = "", b = "") => (a.startsWith(b) ? a : b.startsWith(a) ? b : "") || undefined

const birthOf = ({ birthday, birthday_calendar }: Contact) => ({ birthday, birthday_calendar })
const isChinese = ({ birthday_calendar }: Contact) => birthday_calendar === "chinese"

/** A birthday and its calendar are one value: days of two calendars never agree. */
const mergeBirths = (primary: Contact, secondary: Contact) => {
  const [ours, theirs] = [primary.birthday, secondary.birthday]
  if (theirs === undefined) return { birth: birthOf(primary), conflicts: [] }
  const areComparable = isChinese(primary) === isChinese(secondary) || isGuess(ours) || isGuess(theirs)
  if (ours === undefined || (areComparable && sharpens(theirs, ours)))
    return { birth: birthOf(secondary), conflicts: [] }
  const isSaid = areComparable && (ours === theirs || sharpens(ours, theirs))
  const conflicts = isSaid ? [] : [`birthday: ${theirs}${isChinese(secondary) ? " (Chinese calendar)" : ""}`]
  return { birth: birthOf(primary), conflicts }
}

/** The two with their birthdays exchanged, if the primary's is a guessed age and the secondary's is known. */
export const withRealBirthdayFirst = (primary: Contact, secondary: Contact): readonly [Contact, Contact] =>
  isGuess(primary.birthday) && secondary.birthday !== undefined && !isGuess(secondary.birthday)
    ? [
        { ...primary, ...birthOf(secondary) },
        { ...secondary, ...birthOf(primary) }
      ]
    : [primary, secondary]

/** The primary's values stand. `introducer` is the name of whoever introduced the secondary. */
export const mergeContacts = (primary: Contact, secondary: Contact, introducer?: string) => {
  const { birth, conflicts: otherBirths } = mergeBirths(primary, secondary)
  const isDeathDisputed = secondary.deceased_date !== undefined && primary.status !== "deceased"
  const withoutSelf = (contact: Contact) => ({
    ...contact,
    met_through_contact_id: [primary.id, secondary.id].some((id) => id === contact.met_through_contact_id)
      ? undefined
      : contact.met_through_contact_id
  })
  const met = sharperDate(primary.met_at_date, secondary.met_at_date)
  const died = isDeathDisputed ? undefined : sharperDate(primary.deceased_date, secondary.deceased_date)
  const { merged, conflicts } = fillGaps(
    {
      ...withoutSelf(primary),
      met_at_date: met ?? primary.met_at_date,
      deceased_date: died ?? primary.deceased_date
    },
    {
      ...withoutSelf(secondary),
      birthday: undefined,
      birthday_calendar: undefined,
      met_at_date: met ?? secondary.met_at_date,
      deceased_date: isDeathDisputed ? undefined : (died ?? secondary.deceased_date),
      is_favorite: undefined
    },
    Object.keys(ContactFields.fields)
  )
  return {
    contact: Contact.validate({
      ...merged,
      ...birth,
      is_favorite: primary.is_favorite || secondary.is_favorite,
      is_me: primary.is_me || secondary.is_me,
      tag_ids: [...new Set([...primary.tag_ids, ...secondary.tag_ids])],
      created_at: primary.created_at < secondary.created_at ? primary.created_at : secondary.created_at
    }),
    conflicts: [
      ...otherBirths,
      ...conflicts.map((line) => (introducer && line.startsWith("met through") ? `met through: ${introducer}` : line)),
      ...(isDeathDisputed ? [`deceased date: ${secondary.deceased_date}`] : [])
    ]
  }
}

/** The same for two relationships that one person cannot both have. Only its notes say what a custom one is. */
export const relationshipKey = ({ related_contact_id, relationship_type, notes }: RelationshipFields): string =>
  [related_contact_id, relationship_type, relationship_type === "custom" ? notes : ""].join(" ")
