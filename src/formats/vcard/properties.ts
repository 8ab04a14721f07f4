/** What each vCard property means to a card. One that is not named here becomes a custom field. */
import { fold } from "../../domain/text.ts"
import {
  addAddress,
  addCustomField,
  addHandle,
  addMethod,
  addTags,
  type Card,
  type CardField,
  emptyCard,
  inWords,
  type MethodType,
  MOB_FIELDS,
  setField
} from "../card.ts"
import { ATTACHMENTS_LEFT_OUT, PHOTOS_LEFT_OUT, type Remarks } from "../remarks.ts"
import type { Property } from "./lines.ts"
import { isPreferred, labelFromTypes, mobPropertyFor, parameter, plainLabel, splitOn, unescapeText } from "./values.ts"

interface Said extends Pick<Property, "name" | "parameters"> {
  readonly value: string
  /** The value, unescaped. */
  readonly text: string
  readonly label?: string
}

type Reader = (card: Card, said: Said) => void

const labelled = (said: Said) => ({ value: said.text, label: said.label, is_primary: isPreferred(said) })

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
    card.dates.push({ label: said.label ?? name, date: dateOf(said) })

const dateOf = (said: Said) => {
  const unknownYear = parameter(said, "X-APPLE-OMIT-YEAR")
  return unknownYear && said.text.startsWith(unknownYear) ? said.text.replace(/^\d{4}-?/, "--") : said.text
}

const name: Reader = (card, { value }) => {
  // A bare comma lists several names in one part.
  const [last, first, middle, prefix, suffix] = splitOn(";", value.replace(/(?<!\\),(?! )/g, " "))
  setField(card, "first_name", first)
  setField(card, "middle_name", middle)
  setField(card, "last_name", last)
  addCustomField(card, "Name prefix", prefix)
  addCustomField(card, "Name suffix", suffix)
}

const organisation: Reader = (card, { value }) => {
  const [company, ...units] = splitOn(";", value)
  setField(card, "company", company)
  addCustomField(card, "Department", units.filter(Boolean).join(", "))
}

const address: Reader = (card, said) => {
  const [box, flat, street, city, state_province, postal_code, ...country] = splitOn(";", said.value)
  const place = { city, state_province, postal_code, country: country.filter(Boolean).join(", ") }
  const printed = Object.values(place).some(Boolean) || street ? undefined : parameter(said, "LABEL")
  const lines = [street, flat, box, printed?.replace(/[\\^]n/g, "\n")]
  addAddress(card, lines, { ...place, label: said.label, is_primary: isPreferred(said) })
}

/** An address as it is printed, which mostly repeats an ADR. */
const printedAddress: Reader = (card, { text, label }) => {
  const isRepeat = card.addresses.some(({ street_line_1, city }) =>
    fold(text).includes(fold(street_line_1 ?? city ?? ""))
  )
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

/** Android writes rows of its own database: `vnd.android.cursor.item/nickname;Addy;1;;`. */
const androidRow: Reader = (card, { value }) => {
  const [mimeType = "", text = "", type, label] = splitOn(";", value)
  const kind = mimeType.slice(mimeType.lastIndexOf("/") + 1)
  if (kind === "nickname") setField(card, "nickname", text)
  else if (kind !== "contact_event") addCustomField(card, label || inWords(kind) || "Other", text)
  else if (type === "3") setField(card, "birthday", text)
  else card.dates.push({ label: label || (type === "1" ? "Anniversary" : "Important date"), date: text })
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
  ["N", name],
  [
    "FN",
    (card, { text }) => ((card.fullName ||= text) === text ? undefined : addCustomField(card, "Display name", text))
  ],
  ["UID X-ABUID", (card, { text, name }) => (card.uid = (name === "UID" ? text : card.uid) || text || card.uid)],
  ["NICKNAME X-NICKNAME", field("nickname")],
  ["X-MAIDENNAME", field("maiden_name")],
  ["ORG", organisation],
  ["TITLE", field("job_title")],
  ["BDAY", (card, said) => setField(card, "birthday", dateOf(said))],
  ["DEATHDATE", field("deceased_date")],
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
  [
    "ANNIVERSARY X-ANNIVERSARY X-MS-ANNIVERSARY X-EVOLUTION-ANNIVERSARY X-KADDRESSBOOK-X-ANNIVERSARY",
    date("Anniversary")
  ],
  ["X-ABDATE", date("Important date")],
  ["X-ABRELATEDNAMES RELATED", custom("Related")],
  ["X-MOB-FIELD", custom("Other")],
  ["X-MOB-BIRTHDAY", field("birthday")],
  ["X-ANDROID-CUSTOM", androidRow],
  ["AGENT", agent],
  ...MOB_FIELDS.map((name) => [mobPropertyFor(name), field(name)] as const),
  // These tell of the file or its app, and nothing of the person.
  [
    "VERSION PRODID REV PROFILE CLASS KIND MAILER NAME CLIENTPIDMAP X-ABLABEL X-ABADR X-ABSHOWAS X-MOZILLA-HTML X-MS-OL-DESIGN X-MS-OL-DEFAULT-POSTAL-ADDRESS X-COUCHDB-APPLICATION-ANNOTATIONS X-ETAG X-IMAGEHASH X-IMAGETYPE X-SHARED-PHOTO-DISPLAY-PREF X-ADDRESSING-GRAMMAR VND-63-SENSITIVE-CONTENT-CONFIG",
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

export const cardFrom = (properties: ReadonlyArray<Property>, remarks: Remarks): Card => {
  const card = emptyCard()
  const labels = new Map(
    properties
      .filter(({ name, group }) => name === "X-ABLABEL" && group)
      .map(({ group, value = "" }) => [group, plainLabel(unescapeText(value))])
  )
  const isLate = ({ name }: Property) => Number(name === "LABEL")
  for (const property of properties.toSorted((a, b) => isLate(a) - isLate(b))) {
    const { name, parameters, value, group } = property
    if (value === undefined || (name === "PHOTO" && value !== "" && !/^https?\\?:/i.test(value))) {
      remarks.tally(name === "PHOTO" ? PHOTOS_LEFT_OUT : ATTACHMENTS_LEFT_OUT)
      continue
    }
    const read = READERS.get(name) ?? other
    const label = labels.get(group) || labelFromTypes(property)
    read(card, { name, parameters, value, text: unescapeText(value), label })
  }
  return card
}
