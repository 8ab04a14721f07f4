/** What a column holds, told from its heading alone. */
import { type CardField, type CardFood, type MethodType, methodTypeNamed } from "../card.ts"
import { PHONE_KINDS, PLACE_PARTS, QUALIFIERS } from "./vocabulary/language.ts"
import { wordsOf } from "./vocabulary/lookup.ts"

/** One part of something that several columns make up: an address, a birthday, one of Google's numbered groups. */
export interface Part {
  readonly is: "part"
  readonly group: string
  readonly instance: string
  readonly part: string
  readonly label?: string
}

export type Column =
  | Part
  | { readonly is: "field"; readonly field: CardField }
  /** "Name" beside "Surname": the other part of the name, or the whole. */
  | { readonly is: "restOfName"; readonly field: "first_name" | "last_name" }
  /** "Dr." or "Baker". What is no known honorific goes to `otherwise`, or else to a custom field. */
  | { readonly is: "title"; readonly otherwise?: "name_prefix" | "job_title" }
  | { readonly is: "method"; readonly type: MethodType; readonly label?: string; readonly is_primary?: true }
  | { readonly is: "food"; readonly part: keyof CardFood }
  | { readonly is: "fullName" | "familyFirstName" | "callingCode" | "uid" | "note" | "tags" | "groups" }
  | { readonly is: "secondSurname" | "anniversary" | "connection" | "setting" | "emailName" | "custom" }

export const CUSTOM: Column = { is: "custom" }

const ONLY_GOOGLES = /^(relation|event|customfield|service|formatted|extendedaddress|description)$/
const GROUP = /^(email|phone|website|im|address|relation|event|customfield)$/
const GROUP_PART = /^(label|value|service|formatted|street|city|pobox|region|postalcode|country|extendedaddress)$/

const inEnglish = (key: string) => (ONLY_GOOGLES.test(key) ? key : (wordsOf(key)?.join(" ") ?? ""))

/** Google's "Phone 2 - Value". */
const numberedColumn = (key: string): Column | undefined => {
  const [, before = "", instance = "", after = ""] = /^(\D+)(\d{1,4})(\D+)$/.exec(key) ?? []
  const [group, part] = [inEnglish(before), inEnglish(after)]
  const isPart = GROUP_PART.test(part) || (group === "event" && part === "description")
  return GROUP.test(group) && isPart ? { is: "part", group, instance, part } : undefined
}

/** "LinkedIn URL", "Work WhatsApp number". */
const NETWORK = /^(.*?)(linkedin|facebook|instagram|twitter|whatsapp|telegram|signal|^x(?=link|url|handle))(.*)$/

/** Words that say what, among words that say whose or which. A long number is data, and no part of a heading. */
const composedColumn = (key: string): Column | undefined => {
  const plain = key.replace(/(?<!\d)\d\d?(?!\d)/g, "")
  const [, before = plain, network, after = ""] = NETWORK.exec(plain) ?? []
  const words = wordsOf(before + after)
  if (words === undefined) return undefined
  const has = (word: string) => words.includes(word)
  const label = [...QUALIFIERS, ...PHONE_KINDS].filter(has).join(" ") || undefined
  const method = (type: MethodType, named = label): Column => ({
    is: "method",
    type,
    label: named,
    is_primary: has("primary") || undefined
  })
  const place = PLACE_PARTS.find(has)
  const isPhone = has("phone") || PHONE_KINDS.some(has)

  if (has("label") || has("displayName"))
    return has("email") ? { is: has("label") ? "setting" : "emailName" } : undefined
  if (network) return place || has("email") ? undefined : method(methodTypeNamed(network) ?? "twitter")
  if ([has("email"), isPhone, has("website"), has("im"), place].filter(Boolean).length > 1) return undefined
  if (isPhone) return method("phone")
  if (has("number")) return undefined
  if (has("email")) return method("email")
  if (has("website")) return method("website")
  if (has("im")) return method("other", [label, "IM"].filter(Boolean).join(" "))
  const part = place ?? (has("address") ? "street" : undefined)
  return part && { is: "part", group: "address", instance: label ?? "", part, label }
}

/** For a heading that is made of words, such as "Business Fax" or "Улица 2 (дом. адрес)". */
export const columnFromWords = (key: string): Column | undefined => numberedColumn(key) ?? composedColumn(key)

export const holdsName = (column: Column): boolean =>
  column.is === "fullName" ||
  column.is === "familyFirstName" ||
  ((column.is === "field" || column.is === "restOfName") && /name$/.test(column.field))

export const holdsEmailOrPhone = (column: Column): boolean =>
  /^(email|phone)$/.test(column.is === "method" ? column.type : column.is === "part" ? column.group : "")

/** Whether a row with only this could be a contact. */
export const identifies = (column: Column): boolean => holdsName(column) || holdsEmailOrPhone(column)
