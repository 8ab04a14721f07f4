/** Address books of Thunderbird and of LDAP directories. An entry is read as a row under the headings of a sheet. */
import { quote } from "../../domain/errors.ts"
import type { Book, Reading } from "../book.ts"
import { plainLines } from "../card.ts"
import { addCard, addGroups, type Group } from "../card-records.ts"
import { CUSTOM } from "../csv/column.ts"
import { columnsFor } from "../csv/columns.ts"
import { cardFromRow, listsTooMuch } from "../csv/row-card.ts"
import { Decoder } from "../encoding/decoder.ts"
import { TOO_LONG, TOO_MANY_ITEMS } from "../limits.ts"
import { ATTACHMENTS_LEFT_OUT, PHOTOS_LEFT_OUT } from "../remarks.ts"
import { type Attribute, entriesOf, MOST_ATTRIBUTES } from "./entries.ts"

const ATTRIBUTES_BY_HEADING = {
  "First name": "givenname gn",
  "Last name": "sn surname",
  "Display name": "cn commonname displayname",
  Prefix: "personaltitle",
  Nickname: "mozillanickname xmozillanickname",
  Email: "mail mozillasecondemail xmozillasecondemail",
  "Work phone": "telephonenumber",
  "Home phone": "homephone",
  Mobile: "mobile cellphone",
  Fax: "facsimiletelephonenumber fax",
  Pager: "pager pagerphone",
  "Screen name": "nsaimid",
  "Home street": "mozillahomestreet mozillahomestreet2 homepostaladdress",
  "Home city": "mozillahomelocalityname",
  "Home state": "mozillahomestate",
  "Home zip": "mozillahomepostalcode",
  "Home country": "mozillahomecountryname",
  "Work street": "street streetaddress mozillaworkstreet2 postaladdress",
  "Work PO box": "postofficebox",
  "Work city": "l locality",
  "Work state": "st",
  "Work zip": "postalcode",
  "Work country": "c co countryname",
  "Job title": "title",
  Department: "ou department",
  Company: "o company",
  "Work website": "mozillaworkurl workurl",
  Website: "mozillahomeurl homeurl labeleduri",
  "Birth year": "birthyear",
  "Birth month": "birthmonth",
  "Day of birth": "birthday",
  Notes: "description notes"
}

const COLUMNS = columnsFor(Object.keys(ATTRIBUTES_BY_HEADING))
const KNOWN = new Map(
  Object.entries(ATTRIBUTES_BY_HEADING).flatMap(([heading, names], index) =>
    names.split(" ").map((name) => [name, { heading, column: COLUMNS[index] }] as const)
  )
)
/** What a directory keeps about the entry, not about the person. */
const BOOKKEEPING =
  /^(dn|objectclass|changetype|(modify|create)timestamp|(modifiers|creators)name|entry(csn|uuid)|structuralobjectclass|x?mozillausehtmlmail)$/
const SECRET = /password|pwd|krb/
const NO_PERSON = /^(organization|organizationalUnit|dcObject|domain|posixGroup|organizationalRole|device)$/i

const valuesOf = (attributes: ReadonlyArray<Attribute>, wanted: RegExp) =>
  attributes.flatMap(({ name, value }) => (wanted.test(name) && value ? value.trim() : []))

const bareName = (dn: string) => dn.toLowerCase().replace(/, +/g, ",")

/** Nothing, for an entry that lists too much. */
const cardFrom = (attributes: ReadonlyArray<Attribute>, { remarks }: Book) => {
  const facts = attributes.filter(({ name, value }) => {
    if (BOOKKEEPING.test(name)) return false
    if (SECRET.test(name)) remarks.tally("Left out, because Mob stores no passwords")
    else if (value === undefined) remarks.tally(name.includes("photo") ? PHOTOS_LEFT_OUT : ATTACHMENTS_LEFT_OUT)
    else return true
    return false
  })
  const headed = {
    headings: facts.map(({ name, written }) => KNOWN.get(name)?.heading ?? (written || "Unreadable lines")),
    columns: facts.map(({ name }) => KNOWN.get(name)?.column ?? CUSTOM)
  }
  // LDAP divides the lines of a postal address with dollar signs.
  const cells = facts.map(({ name, value = "" }) =>
    name.endsWith("postaladdress") ? value.replaceAll("$", "\n") : value
  )
  if (listsTooMuch(headed, cells)) return undefined
  const card = cardFromRow(headed, cells.map(plainLines))
  // Both `cn` and `displayName` are usually there, and the same.
  const repeat = card.customFields.findIndex(({ name, value }) => name === "Display name" && value === card.fullName)
  if (repeat >= 0) card.customFields.splice(repeat, 1)
  return card
}

export const readLdif = function* (bytes: Buffer, book: Book): Reading {
  book.format = "ldif"
  const { remarks } = book
  const decoder = new Decoder(remarks, book.options.encoding)
  const refs = new Map<string, string>()
  const groups: Array<Group> = []
  let position = 0
  for (const entry of entriesOf(bytes, decoder)) {
    yield (typeof entry === "number" ? entry : entry.end) / bytes.length
    if (typeof entry === "number") continue
    position++
    const { attributes } = entry
    const classes = valuesOf(attributes, /^objectclass$/)
    if (entry.isTooLong) remarks.skip(position, `The entry ${TOO_LONG}`)
    else if (attributes.length > MOST_ATTRIBUTES)
      remarks.skip(position, `The entry has more than ${MOST_ATTRIBUTES} lines.`)
    else if (valuesOf(attributes, /^changetype$/).some((change) => change !== "add")) {
      remarks.skip(position, "The entry is a change to a directory, not a person.")
    } else if (classes.some((name) => /^group(Of\w+)?$/i.test(name))) {
      const [name = "Group"] = valuesOf(attributes, /^cn$/)
      groups.push({ name, members: valuesOf(attributes, /^(unique)?member$/) })
      remarks.warn(`The list ${quote(name)} is no person. It is a tag on those of its members who are in the file.`)
    } else if (classes.some((name) => NO_PERSON.test(name))) {
      remarks.skip(position, "The entry is a part of a directory, not a person.")
    } else {
      const card = cardFrom(attributes, book)
      if (card === undefined) remarks.skip(position, `The entry ${TOO_MANY_ITEMS}`)
      const ref = card && addCard(book, position, card)
      const [dn] = valuesOf(attributes, /^dn$/)
      if (ref !== undefined && dn !== undefined) refs.set(bareName(dn), ref)
    }
  }
  yield* addGroups(book, groups, (dn) => refs.get(bareName(dn)))
  return decoder.refusal
}
