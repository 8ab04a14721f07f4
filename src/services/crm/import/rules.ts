/** What is particular to each kind of record in an import. A kind that is not named here needs nothing. */
import {
  gapsInAddress,
  type Likeness,
  SAME_ADDRESS,
  SAME_CUSTOM_FIELD,
  SAME_METHOD,
  SAME_NOTE,
  SAME_PET,
  SAME_REMINDER,
  SAME_REMINDER_AND_STATE
} from "../../../domain/identity/details.ts"
import { Address } from "../../../domain/records/address.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { pairKey } from "../../../domain/records/distinct-pair.ts"
import { CustomField } from "../../../domain/records/custom-field.ts"
import { FOOD_LISTS } from "../../../domain/records/food-preferences.ts"
import { Note } from "../../../domain/records/note.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import { Tag } from "../../../domain/records/tag.ts"
import { fold, isLongerThan, TEXT_LIMIT, uniqueKey } from "../../../domain/text.ts"
import type { Entry } from "../../../formats/book.ts"
import type { AnyKind, Values } from "../../../formats/fit.ts"
import { listIn, textIn } from "../../../formats/json/values.ts"
import type { Plan } from "./plan.ts"

export interface Rule {
  /** The entry's values as they are to be stored, or nothing if it has no place here. */
  readonly adapt?: (entry: Entry, plan: Plan) => Values | undefined
  /** What only one record may have. Two with the same are one, even within a file. */
  readonly uniqueKey?: (record: Values) => string | undefined
  /** What the record with that key, or the one that says the same, takes from the other. */
  readonly absorb?: (kept: Values, offered: Values) => Values
  /** The same for one contact's records that say the same. By default, every field counts. */
  readonly contentKey?: (record: Values) => string
  /** Where the key is not proof: which of the records that share it says what the offered one does. */
  readonly twinAmong?: <Held extends Values>(
    others: ReadonlyArray<Held>,
    offered: Values,
    entry: Entry
  ) => Held | undefined
  /** The kind as which an earlier Mob imported the same records. */
  readonly earlierKind?: AnyKind
  /** When two lines of one card say the same. */
  readonly repeats?: Likeness
  /** The records of one contact among which only one is primary. */
  readonly primaryGroup?: (record: Values) => string
}

const text = (value: unknown) => textIn(value) ?? ""
const byName = ({ name, deleted_at }: Values) => (deleted_at ? undefined : uniqueKey(text(name)))

const mergedFood = (kept: Values, offered: Values) => {
  const lists = FOOD_LISTS.flatMap((list) => {
    const known = new Set(listIn(kept[list]).map((item) => fold(text(item))))
    const more = listIn(offered[list]).filter((item) => !known.has(fold(text(item))))
    return more.length === 0 ? [] : [[list, [...listIn(kept[list]), ...more]] as const]
  })
  const notes = [kept.notes, offered.notes].flatMap((note) => textIn(note) ?? []).join("\n\n")
  const hasNews = !text(kept.notes).includes(text(offered.notes)) && !isLongerThan(notes, TEXT_LIMIT)
  return { ...Object.fromEntries(lists), ...(hasNews && { notes }) }
}

const judgedBy = (likeness: Likeness): Rule => ({
  contentKey: likeness.key,
  twinAmong: (others, offered) => others.find((other) => likeness.isSame(other, offered)),
  repeats: likeness
})

/** The pieces into which a long text is split may well be equal, and all but the last fill half the limit. */
const unlessLong = (likeness: Likeness, field: string): Likeness => ({
  ...likeness,
  isSame: (a, b) => text(a[field]).length <= TEXT_LIMIT / 2 && likeness.isSame(a, b)
})

const RULES: Partial<Record<string, Rule>> = {
  tag: { uniqueKey: byName },
  activity_type: { uniqueKey: byName },
  relationship_type: { uniqueKey: ({ name }) => text(name) },
  contact_alias: {
    adapt: ({ values, ref }, plan) => (plan.idOf(Contact, ref) === undefined ? values : undefined),
    contentKey: ({ id }) => text(id)
  },
  distinct_pair: {
    // The two may have been merged here since.
    adapt: ({ values }, plan) =>
      plan.idOf(Contact, values.contact_id) === plan.idOf(Contact, values.other_contact_id) ? undefined : values,
    uniqueKey: ({ contact_id, other_contact_id }) => pairKey(text(contact_id), text(other_contact_id))
  },
  contact_method: { ...judgedBy(SAME_METHOD), primaryGroup: ({ type }) => text(type) },
  address: { ...judgedBy(SAME_ADDRESS), absorb: gapsInAddress, primaryGroup: () => "" },
  custom_field: { ...judgedBy(SAME_CUSTOM_FIELD), repeats: unlessLong(SAME_CUSTOM_FIELD, "field_value") },
  former_detail: {
    // Erasing a number or an address finds its former values by this id.
    adapt: ({ values }, plan) => {
      const source_id = plan.idOf(ContactMethod, values.source_id) ?? plan.idOf(Address, values.source_id)
      return source_id === undefined ? values : { ...values, source_id }
    }
  },
  pet: { ...judgedBy(SAME_PET), earlierKind: CustomField },
  food_preferences: { uniqueKey: ({ contact_id }) => text(contact_id), absorb: mergedFood },
  note: {
    repeats: unlessLong(SAME_NOTE, "body"),
    contentKey: () => "",
    twinAmong: (others, offered, { source }) => {
      const isCopy = ({ title, body }: Values) => title === offered.title && body === offered.body
      if (source !== undefined) return others.find(isCopy)
      // A card has one note, in which an export joins all of a contact's.
      const linesOf = ({ title, body }: Values) => `${text(title)}\n${text(body)}`.split("\n").map(fold)
      const known = new Set(others.flatMap(linesOf))
      return linesOf(offered).every((line) => line === "" || known.has(line)) ? others[0] : undefined
    }
  },
  card: {
    adapt: ({ values }, plan) => {
      const tag_id = plan.idOf(Tag, values.tag_id)
      const owner = tag_id ? { tag_id, contact_id: undefined } : { tag_id }
      const hasOwner = (tag_id ?? plan.idOf(Contact, values.contact_id)) !== undefined
      return hasOwner ? { ...values, ...owner, note_id: plan.idOf(Note, values.note_id) } : undefined
    },
    contentKey: ({ uid }) => text(uid)
  },
  reminder: {
    // A reader that knows a day of remembrance says that it is not silenced.
    adapt: ({ values, mobId }, plan) => {
      const isOpen = values.status !== "completed" && values.status !== "dismissed"
      const hasDied = plan.deceased.has(plan.idOf(Contact, values.contact_id) ?? "")
      return mobId === undefined && isOpen && hasDied ? { is_silenced: true, ...values } : values
    },
    uniqueKey: ({ is_auto_generated, contact_id }) => (is_auto_generated ? text(contact_id) : undefined),
    contentKey: (reminder) => `${fold(text(reminder.title))} ${SAME_REMINDER.key(reminder)}`,
    absorb: SAME_REMINDER.takeOver,
    repeats: SAME_REMINDER_AND_STATE
  },
  notification: {
    adapt: ({ values }, plan) => {
      const source_id = plan.idOf(values.source_type === "reminder" ? Reminder : Contact, values.source_id)
      return source_id === undefined ? values : { ...values, source_id }
    },
    uniqueKey: ({ source_type, source_id, occurrence }) =>
      source_type && source_id && occurrence ? JSON.stringify([source_type, source_id, occurrence]) : undefined
  }
}

export const ruleFor = (kindName: string): Rule => RULES[kindName] ?? {}
