/** What each vCard property means to a card. One that is not named here becomes a custom field. */
import { FOOD_LISTS } from "../../domain/records/food-preferences.ts"
import { fold } from "../../domain/text.ts"
import {
  addAddress,
  addCustomField,
  addHandle,
  addMethod,
  addNicknames,
  addTags,
  type CardField,
  inWords,
  type MethodType,
  MOB_FIELDS,
  setField
} from "../card.ts"
import { androidRow } from "./android.ts"
import { structuredName } from "./name.ts"
import {
  labelFromTypes,
  mobPropertyFor,
  parameter,
  partsOf,
  preferenceOf,
  type Reader,
  type Said,
  splitOn
} from "./values.ts"

const labelled = (said: Said) => ({ value: said.text, label: said.label, ...preferenceOf(said) })

const field =
  (name: CardField): Reader =>
  (card, { text }) =>
    setField(card, name, text)
const method =
  (type: MethodType): Reader =>
  (card, said) =>
    addMethod(card, { type, ...labelled(said) })
const custom =
  (name: string): Reader =>
  (card, { text, label }) =>
    addCustomField(card, label ?? name, text)
const date =
  (name: string): Reader =>
  (card, said) =>
    card.dates.push({ label: said.label ?? name, date: dateOf(said), description: said.description })

const dateOf = (said: Said) => {
  const unknownYear = parameter(said, "X-APPLE-OMIT-YEAR")
  const text = said.text.replace(/;+$/, "")
  return unknownYear && text.startsWith(unknownYear) ? text.replace(/^\d{4}-?/, "--") : text
}

/** A day of another calendar would be marked on the wrong one. */
const birthday: Reader = (card, said) => {
  const scale = parameter(said, "CALSCALE")?.toLowerCase() ?? "gregorian"
  if (scale === "gregorian") setField(card, "birthday", dateOf(said))
  else addCustomField(card, `Birthday (${scale})`, said.text)
}

const death: Reader = (card, said) => {
  setField(card, "deceased_date", dateOf(said))
  // "Unknown" is no date, but it is a death.
  if (/\p{L}{2}/u.test(said.text)) card.fields.status ??= "deceased"
}

const firm: Reader = (card, { text }) => {
  if (/^(org|organi[sz]ation|company|location)$/i.test(text)) card.isFirm = true
}

const foodList =
  (list: (typeof FOOD_LISTS)[number]): Reader =>
  (card, { value }) =>
    (card.food = { ...card.food, [list]: [...(card.food?.[list] ?? []), ...splitOn(",", value)] })

const organisation: Reader = (card, { value }) => {
  const [company, ...units] = splitOn(";", value)
  setField(card, "company", company)
  addCustomField(card, "Department", units.filter(Boolean).join(", "))
}

const address: Reader = (card, said) => {
  const [box, flat, street, city, state_province, postal_code, ...country] = partsOf(said.value)
  const place = { city, state_province, postal_code, country: country.filter(Boolean).join(", ") }
  const printed = Object.values(place).some(Boolean) || street ? undefined : parameter(said, "LABEL")
  const lines = [street, flat, box, printed?.replace(/[\\^]n/g, "\n")]
  addAddress(card, lines, { ...place, label: said.label, ...preferenceOf(said) })
}

/** An address as it is printed, which mostly repeats an ADR. */
const printedAddress: Reader = (card, { text, label }) => {
  const printed = fold(text)
  const isRepeat = card.addresses
    .slice(-20)
    .some(({ street_line_1, city }) => printed.includes(fold(street_line_1 ?? city ?? "")))
  if (!isRepeat) addAddress(card, [text], { label })
}

const messenger: Reader = (card, said) => {
  const [, scheme, handle = said.text] = /^(?!https?:)([\w-]+):(.+)/is.exec(said.text) ?? []
  addHandle(card, parameter(said, "X-SERVICE-TYPE") ?? scheme ?? "", { ...labelled(said), value: handle })
}

const profile: Reader = (card, said) => {
  const service = parameter(said, "SERVICE-TYPE") ?? labelFromTypes(said) ?? ""
  const value = /^(x-apple:|$)/.test(said.text) ? (parameter(said, "X-USER") ?? said.text) : said.text
  addHandle(card, service, { ...labelled(said), value, label: said.label === service ? undefined : said.label })
}

const GENDERS = new Map(Object.entries({ M: "male", F: "female", O: "other", N: "", U: "" }))

const gender: Reader = (card, { value }) => {
  const [sex = "", identity] = splitOn(";", value)
  setField(card, "gender", identity || (GENDERS.get(sex.toUpperCase()) ?? sex))
}

/** FullContact spells a property's real name in hex: `X-FC-OtherDates:Anniversary`. */
const fullContact: Reader = (card, said) => {
  const [kind, label = "Other"] = Buffer.from(said.name.slice("X-FCENCODED-".length), "hex").toString().split(":")
  const read = kind === "X-FC-OtherDates" ? date(label) : custom(label)
  read(card, said)
}

/** An assistant's own card, inside the value. */
const agent: Reader = (card, { text }) => {
  const details = [...text.matchAll(/^(?:FN|N|TITLE|TEL|EMAIL)\b[^:\n]*:(.*)$/gim)].map(([, value = ""]) =>
    splitOn(";", value).join(" ").trim()
  )
  addCustomField(card, "Agent", details.join(", ") || text)
}

const readersByNames: ReadonlyArray<readonly [string, Reader]> = [
  ["N", structuredName],
  [
    "FN",
    (card, { text }) => ((card.fullName ||= text) === text ? undefined : addCustomField(card, "Display name", text))
  ],
  ["UID X-ABUID", (card, { text, name }) => (card.uid = (name === "UID" ? text : card.uid) || text || card.uid)],
  ["NICKNAME X-NICKNAME", (card, { value }) => addNicknames(card, splitOn(",", value))],
  ["KIND X-ADDRESSBOOKSERVER-KIND X-ABSHOWAS", firm],
  ["X-MAIDENNAME", field("maiden_name")],
  ["ORG", organisation],
  ["TITLE", field("job_title")],
  ["BDAY", birthday],
  ["DEATHDATE X-DEATHDATE", death],
  ["GENDER X-GENDER", gender],
  ["PRONOUNS", field("pronouns")],
  ["PHOTO", field("avatar_url")],
  ["TEL X-MS-TEL", method("phone")],
  ["EMAIL", method("email")],
  ["URL", method("website")],
  ["IMPP X-MS-IMADDRESS", messenger],
  ["X-SOCIALPROFILE SOCIALPROFILE", profile],
  [
    "X-AIM X-GTALK X-GOOGLE-TALK X-ICQ X-JABBER X-MSN X-QQ X-SIP X-SKYPE X-SKYPE-USERNAME X-YAHOO X-TWITTER X-WHATSAPP X-TELEGRAM",
    (card, said) => addHandle(card, inWords(said.name.slice(2).replace("-USERNAME", "")), labelled(said))
  ],
  ["ADR", address],
  ["LABEL", printedAddress],
  ["NOTE", (card, { text }) => text && card.notes.push(text)],
  ["CATEGORIES", (card, { value }) => addTags(card, splitOn(",", value))],
  ["X-GROUP-MEMBERSHIP", (card, { value }) => addTags(card, splitOn(";", value))],
  [
    "ANNIVERSARY X-ANNIVERSARY X-MS-ANNIVERSARY X-EVOLUTION-ANNIVERSARY X-KADDRESSBOOK-X-ANNIVERSARY",
    date("Anniversary")
  ],
  ["X-ABDATE", date("Important date")],
  ["X-ABRELATEDNAMES RELATED", custom("Related")],
  ["X-MOB-FIELD", custom("Other")],
  ["X-MOB-BIRTHDAY", field("birthday")],
  ...FOOD_LISTS.map((list) => [mobPropertyFor(list), foodList(list)] as const),
  ["X-MOB-FOOD-NOTES", (card, { text }) => (card.food = { ...card.food, notes: text })],
  ["SOUND", (card, { value }) => addCustomField(card, "Sound", splitOn(";", value).filter(Boolean).join(" "))],
  ["X-ANDROID-CUSTOM", androidRow],
  ["AGENT", agent],
  ...MOB_FIELDS.map((name) => [mobPropertyFor(name), field(name)] as const),
  // These tell of the file or its app, and nothing of the person.
  [
    "VERSION PRODID REV PROFILE CLASS MAILER NAME CLIENTPIDMAP X-ABLABEL X-ABADR X-MOZILLA-HTML X-MS-OL-DESIGN X-MS-OL-DEFAULT-POSTAL-ADDRESS X-COUCHDB-APPLICATION-ANNOTATIONS X-ETAG X-IMAGEHASH X-IMAGETYPE X-SHARED-PHOTO-DISPLAY-PREF X-ADDRESSING-GRAMMAR VND-63-SENSITIVE-CONTENT-CONFIG",
    () => undefined
  ]
]

const READERS = new Map(
  readersByNames.flatMap(([names, reader]) => names.split(" ").map((name) => [name, reader] as const))
)

const other: Reader = (card, said) => {
  if (said.name.startsWith("X-FCENCODED-")) return fullContact(card, said)
  const name = inWords(said.name.replace(/^X-(MS-|EVOLUTION-|KADDRESSBOOK-X-)?/, "")) || said.name
  addCustomField(card, said.label === undefined ? name : `${name} (${said.label})`, said.text)
}

export const readerFor = (name: string): Reader => READERS.get(name) ?? other
