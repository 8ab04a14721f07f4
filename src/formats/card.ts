/** One person as address books know them. vCard, sheets and LDIF are read as cards, and vCard and CSV written from them. */
import { ADDRESS_PARTS } from "../domain/records/address.ts"
import type { ContactFields } from "../domain/records/contact.ts"
import { ContactMethodFields } from "../domain/records/contact-method.ts"
import type { FOOD_LISTS } from "../domain/records/food-preferences.ts"
import type { Image } from "../domain/records/photo.ts"
import { LABEL_LIMIT, slug } from "../domain/text.ts"

export type MethodType = typeof ContactMethodFields.Type.type
export type CardField = Exclude<keyof ContactFields, "met_through_contact_id">

export interface Labelled {
  readonly label?: string
  readonly is_primary?: boolean
  /** Its place among the preferred, from 2: the first is primary. */
  readonly rank?: number
}

export interface CardMethod extends Labelled {
  readonly type: MethodType
  readonly value: string
}

export type CardAddress = Labelled & { readonly [Part in (typeof ADDRESS_PARTS)[number]]?: string }

export interface CardDate {
  readonly label: string
  readonly date: string
  readonly description?: string
}

export type CardFood = { [List in (typeof FOOD_LISTS)[number]]?: ReadonlyArray<string> } & { notes?: string }

export interface Card {
  /** The id that its app gave it. */
  uid?: string
  /** The name in one piece, which counts only where `fields` has none. */
  fullName?: string
  isFirm?: boolean
  food?: CardFood
  /** Only for writing. A reader adds photos to the book by themselves. */
  readonly photo?: Image
  readonly fields: { [Field in CardField]?: string }
  readonly methods: Array<CardMethod>
  readonly addresses: Array<CardAddress>
  readonly customFields: Array<{ readonly name: string; readonly value: string }>
  /** Anniversaries and the like. */
  readonly dates: Array<CardDate>
  readonly notes: Array<string>
  readonly tags: Array<string>
}

export const emptyCard = (): Card => ({
  fields: {},
  methods: [],
  addresses: [],
  customFields: [],
  dates: [],
  notes: [],
  tags: []
})

/** The fields that no address book has. Mob writes them under names of its own, and reads those back. */
export const MOB_FIELDS = [
  "maiden_name",
  "gender",
  "pronouns",
  "status",
  "deceased_date",
  "is_favorite",
  "keep_in_touch_days",
  "industry",
  "work_notes",
  "met_at_date",
  "met_at_location",
  "met_description"
] as const satisfies ReadonlyArray<CardField>

/** Follows a birthday in that calendar, which no address book has, so that none takes it for a Gregorian day. */
export const IN_CHINESE_CALENDAR = " (Chinese calendar)"

/** Begins the `uid` of a card that Mob wrote. The contact's id follows. */
export const MOB_UID = "mob-contact-"

/** What Mob wrote is taken at its word, where another app's card is interpreted. */
export const isMobs = ({ uid }: Card): boolean => uid?.startsWith(MOB_UID) ?? false

/** A contact's several nicknames are one text. Joined by a comma and a space, these give it back. */
export const nicknamesIn = (nickname: string | undefined): Array<string> => nickname?.split(/(?<=\S), (?=\S)/) ?? []

export const inWords = (name: string): string => {
  const words = name.toLowerCase().replace(/[_-]+/g, " ")
  return words.charAt(0).toUpperCase() + words.slice(1)
}

/** Trimmed, with one kind of line break and no other control characters. */
export const plainLines = (text: string): string =>
  text
    .replace(/\r{1,2}\n|\r/g, "\n")
    .replace(/[^\P{Cc}\n\t]/gu, "")
    .trim()

export const addCustomField = (card: Card, name: string, value: string | undefined): void => {
  const isRepeat = card.customFields.slice(-100).some((field) => field.name === name && field.value === value)
  if (value && !isRepeat) card.customFields.push({ name, value })
}

/** A contact has one of each field, so a second value becomes a custom field. */
export const setField = (card: Card, field: CardField, value: string | undefined): void => {
  if (!value || card.fields[field] === value) return
  if (card.fields[field] === undefined) card.fields[field] = value
  else addCustomField(card, inWords(field), value)
}

export const addNicknames = ({ fields }: Card, names: ReadonlyArray<string>): void => {
  // Past what the field holds, a list is not taken apart again for each line that adds to it.
  const { nickname } = fields
  const known = typeof nickname === "string" && nickname.length > LABEL_LIMIT ? [nickname] : nicknamesIn(nickname)
  const all = [...known, ...names.filter((name) => name !== "" && !known.includes(name))]
  if (all.length > 0) fields.nickname = all.join(", ")
}

const METHOD_TYPES = new Map<string, MethodType>(
  ContactMethodFields.fields.type.from.literals.map((type) => [type, type])
)
const PROFILE = /^(?:https?:\/\/)?(?:[\w-]+\.)?(?:(linkedin|facebook|instagram|twitter)\.com|(x)\.com)\/\w/i
const DIRECTION_MARKS = /[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g

export const methodTypeNamed = (service: string): MethodType | undefined => METHOD_TYPES.get(slug(service))

export const addMethod = (card: Card, method: CardMethod): void => {
  if (isMobs(card) && method.value !== "") return void card.methods.push(method)
  const [, network, x] = (method.type === "website" && PROFILE.exec(method.value)) || []
  const type = x ? "twitter" : (network && methodTypeNamed(network)) || method.type
  const unmarked = method.value.replace(DIRECTION_MARKS, "").trim()
  const value = type === "phone" || type === "email" ? unmarked.replace(/^(tel|mailto):/i, "") : unmarked
  if (value !== "")
    card.methods.push({ type, value, label: method.label, is_primary: method.is_primary, rank: method.rank })
}

/** A handle on a service, which is kept as the label where Mob has no type for it. */
export const addHandle = (card: Card, service: string, handle: Omit<CardMethod, "type">): void => {
  const type = methodTypeNamed(service)
  const ownLabel = slug(handle.label ?? "")
  const isTelling = service !== "" && ownLabel !== slug(service) && !/^(home|work|other|personal|)$/.test(ownLabel)
  const label = type ? handle.label : isTelling ? `${service} (${handle.label})` : service || handle.label
  addMethod(card, { ...handle, type: type ?? "other", label })
}

/** `lines` are the street, the flat, the post office box and the like, in the order in which to show them. */
export const addAddress = (card: Card, lines: ReadonlyArray<string | undefined>, rest: CardAddress): void => {
  const [street_line_1, ...more] = lines.flatMap((line) => line?.split("\n") ?? []).flatMap((line) => line.trim() || [])
  const address: CardAddress = { street_line_1, street_line_2: more.join(", ") || undefined, ...rest }
  if (ADDRESS_PARTS.some((part) => address[part])) card.addresses.push(address)
}

/** Google's own groups are no tags of the user's. It stars them in CSV, and always names `myContacts` in vCard. */
export const addTags = (card: Card, names: ReadonlyArray<string>): void => {
  if (isMobs(card)) return names.filter(Boolean).forEach((name) => card.tags.push(name))
  const isFromGoogle = names.some((name) => name.trim() === "myContacts")
  for (const name of names.map((name) => name.trim())) {
    const group = name.startsWith("* ") || name === "Starred in Android" || isFromGoogle ? slug(name) : ""
    if (/^starred(_in_android)?$/.test(group)) card.fields.is_favorite = "true"
    else if (name !== "" && !/^my_?contacts$/.test(group)) card.tags.push(name.replace(/^\* /, ""))
  }
}
