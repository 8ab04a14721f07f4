/** What only a card's text keeps, since no record has it. */
import * as Arr from "effect/Array"
import { formalName } from "../../../domain/identity/name-order.ts"
import { escapeText } from "../../content-lines.ts"
import { textsByGroup } from "../card-from.ts"
import { birthdayIn, companyIn, detailsIn, firstText, nameIn, printedAddressesIn } from "./meaning.ts"
import { hasPhotoSlot } from "./photo.ts"
import { unitsIn, withLine } from "./rewrite.ts"
import { COMPANION, LABELLING } from "./rewrite-details.ts"
import { groupNamer, headOf, type Line, type Lines, named, SPELLING, linesOf } from "./text.ts"

const ABOUT_THE_CARD = ["VERSION", "PRODID", "REV", "UID", "X-ABUID"]
const READ_WHOLE = ["NICKNAME", "NOTE", "X-ADDRESSBOOKSERVER-MEMBER"]
const READ_ONCE = ["N", "FN", "ORG", "TITLE"]

const ownLinesOf = (lines: Lines) => {
  const details = detailsIn(lines).map(({ line }) => line)
  const groups = new Set(details.flatMap(({ group }) => group ?? []))
  const printed = printedAddressesIn(lines)
  const firsts = birthdayIn(lines) === undefined ? READ_ONCE : [...READ_ONCE, "BDAY"]
  return new Set([
    ...named(lines, ...ABOUT_THE_CARD, ...READ_WHOLE),
    ...firsts.flatMap((name) => named(lines, name).slice(0, 1)),
    ...details.flatMap((line) => [line, ...Arr.fromNullable(printed.get(line))]),
    ...lines.filter((line) => hasPhotoSlot([line]) || (COMPANION.test(line.name) && groups.has(line.group ?? "")))
  ])
}

/** The same for two versions of a card exactly when the records can give all that differs between them. */
export const foreignKey = (lines: Lines): string => {
  const own = ownLinesOf(lines)
  const unknownParameters = (line: Line) =>
    headOf(line).parameters.filter((parameter) => !LABELLING.test(parameter) && !SPELLING.test(parameter))
  const fullName = firstText(lines, "FN")
  const parts = lines.flatMap((line) =>
    own.has(line) ? unknownParameters(line) : line.raw.replace(/\r\n[ \t]|^\s*[\w-]+\./g, "")
  )
  return JSON.stringify([parts.sort(), unitsIn(lines), fullName === formalName(nameIn(lines)) ? "" : fullName])
}

/** Lines that would change what Mob reads of the card that took them, or how a device shows its name. */
const NOT_HANDED_OVER = [...READ_ONCE, "CATEGORIES", "X-ABSHOWAS", "KIND"]

/** The survivor of a merge, with those of the other card's unknown lines of which it has none with that name and label. */
export const withForeignLinesOf = (other: Lines, survivor: Lines): Lines => {
  const keysIn = (lines: Lines) => {
    const labels = textsByGroup(lines, "X-ABLABEL")
    return ({ name, group = "" }: Line) => `${name} ${labels.get(group)?.toLowerCase()}`
  }
  const [own, taken, keyOf] = [ownLinesOf(other), new Set(survivor.map(keysIn(survivor))), keysIn(other)]
  const foreign = other.filter((line) => !own.has(line) && !NOT_HANDED_OVER.includes(line.name))
  const news = new Set(foreign.filter((line) => !COMPANION.test(line.name) && !taken.has(keyOf(line))))

  const newGroup = groupNamer(survivor)
  const groups = new Map(Arr.dedupe([...news].flatMap(({ group }) => group ?? [])).map((group) => [group, newGroup()]))
  const handedOver = foreign
    .filter((line) => news.has(line) || (COMPANION.test(line.name) && groups.has(line.group ?? "")))
    .map(({ group, raw }) => (group ? raw.replace(/[\w-]+/, groups.get(group) ?? group) : raw))
  const lines = [...survivor, ...linesOf(handedOver.join(""))]

  const company = companyIn(survivor) ?? companyIn(other)
  const units = unitsIn(survivor) === "" && company === companyIn(other) ? unitsIn(other) : ""
  return units === "" ? lines : withLine(lines, "ORG", `ORG:${escapeText(company ?? "")}${units}`)
}
