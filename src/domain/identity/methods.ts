/** The one answer to whether two email addresses, handles, links or phone fields are the same. */
import { fold } from "../text.ts"
import { isSamePhone, localPartOf, type Phone, readPhoneField } from "./phones.ts"

export interface Method {
  readonly type: string
  readonly value: string
  readonly label?: string | undefined
}

const DIALLED_TYPES = new Set(["phone", "whatsapp", "signal", "telegram"])
const FEWEST_DIGITS = 5
const SHARED_MAILBOX =
  /^(info|office|[ck]onta[ck]t|hello|admin|sales|support|team|home|no[-_.]?(reply|e?mail)|none|na|unknown)@|famil(y|ie|le|ia)[^@]*@/

/** How the link to a profile begins, without its scheme. */
const PROFILE_LINKS = Object.entries({
  twitter: /^(?:mobile\.)?(?:twitter|x)\.com\/(?=.)/,
  instagram: /^instagram\.com\/(?=.)/,
  facebook: /^(?:m\.)?(?:facebook|fb)\.com\/(?=.)/,
  linkedin: /^(?:[a-z]{2}\.)?linkedin\.com\/(?:in\/)?(?=.)/,
  telegram: /^(?:t|telegram)\.me\/(?=.)/
})

/** WhatsApp's link to someone is their number. */
const dialledIn = (value: string) => readPhoneField(value.replace(/^(?:https?:\/\/)?wa\.me\/\+?/i, "+"))

/** The numbers in a method that is dialled. A Telegram handle with digits in it has none. */
export const phonesOf = ({ type, value }: Method): Array<Phone> => {
  if (!DIALLED_TYPES.has(type)) return []
  const { phones, words } = dialledIn(value)
  return type === "phone" || words === "" ? phones.filter(({ national }) => national.length >= FEWEST_DIGITS) : []
}

export const emailOf = ({ type, value }: Method): string | undefined =>
  type === "email"
    ? value
        .trim()
        .toLowerCase()
        .replace(/^mailto:/, "")
    : undefined

/** Where an address delivers: Gmail ignores dots, and most providers ignore what follows a plus. */
export const mailboxOf = (email: string): string => email.replace(/\+[^@]*/, "").replace(/\.(?=[^@]*@gmail\.com$)/g, "")

/** Whether the address is a role's or a household's, as `info@` is. */
export const isSharedMailbox = (email: string): boolean => SHARED_MAILBOX.test(email)

/** Case matters in a link's path. */
const bareLink = (value: string) =>
  value
    .trim()
    .replace(/^(https?:\/\/)?(www\.)?/i, "")
    .replace(/^[^/]*/, (host) => host.toLowerCase())
    .replace(/\/$/, "")

/** The service and the name on it, whether the method has "@ann", "ann" or the link to her profile. */
export const handleOf = (method: Method): string | undefined => {
  const { type, value } = method
  if (type === "email" || type === "phone" || phonesOf(method).length > 0) return undefined
  const link = bareLink(value)
  const [service, start] = PROFILE_LINKS.find(([, pattern]) => pattern.test(link)) ?? [type, /^/]
  if (service === "website" || service === "other") return undefined
  // A query only tracks who shared the link, except where it holds the profile's number.
  const name = link.replace(start, "").replace(/^@|(?<!\.php)\/?\?.*/g, "")
  return `${service} ${name.toLowerCase()}`
}

/** The same for all the spellings of a method, and for a few phone numbers that only end alike. */
export const methodKey = (method: Method): string => {
  const [phone] = phonesOf(method)
  if (phone) return `${method.type} ${localPartOf(phone)}`
  return handleOf(method) ?? `${method.type} ${emailOf(method) ?? bareLink(method.value)}`
}

const isSamePhoneField = (a: string, b: string) => {
  const [ours, theirs] = [dialledIn(a), dialledIn(b)]
  return (
    ours.words === theirs.words &&
    ours.phones.length === theirs.phones.length &&
    ours.phones.every((phone, at) => theirs.phones.slice(at, at + 1).some((other) => isSamePhone(phone, other)))
  )
}

/** Only its label says which service a bare handle of type `other` is on. */
const serviceOf = ({ type, value, label = "" }: Method) => (type === "other" && !value.includes("/") ? fold(label) : "")

/** Whether the two say the same, so that one can be dropped. */
export const isSameMethod = (a: Method, b: Method): boolean => {
  if (methodKey(a) !== methodKey(b)) return false
  if (phonesOf(a).length > 0) return isSamePhoneField(a.value, b.value)
  return serviceOf(a) === serviceOf(b) || serviceOf(a) === "" || serviceOf(b) === ""
}

/** Of two spellings of one method, whether `other` has a country code that `kept` lacks. */
export const addsCountry = (kept: Method, other: Method): boolean =>
  phonesOf(kept).every(({ country }) => country === "") && phonesOf(other).some(({ country }) => country !== "")
