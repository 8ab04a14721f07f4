/** Brings a person's card in line with the records. A line that already says what they do stays as it is. */
import { ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { uniqueKey } from "../../../domain/text.ts"
import { nicknamesIn } from "../../card.ts"
import { escapeText, textLine } from "../../content-lines.ts"
import { birthdayLine, detailLines, listLine, nameLines } from "../spelling.ts"
import { splitOn } from "../values.ts"
import {
  birthdayIn,
  categoriesIn,
  companyIn,
  hasStructuredName,
  jobTitleIn,
  MOST_DETAILS,
  NAME_FIELDS,
  nameIn,
  nicknameIn,
  noteIn,
  type SentFields,
  uidIn
} from "./meaning.ts"
import { PHOTO_SLOT, withPhotoSlot } from "./photo.ts"
import { type DetailRecord, withDetails } from "./rewrite-details.ts"
import { groupNamer, headOf, type Lines, named, newLines, replacing, revised, SPELLING, writtenCard } from "./text.ts"

/** All that a device is told of someone. */
export interface SentPerson {
  readonly uid: string
  readonly fields: SentFields
  readonly diedBy?: string
  readonly details: ReadonlyArray<DetailRecord>
  readonly note?: string
  readonly hasPhoto: boolean
  readonly tags: ReadonlyArray<string>
}

/** Parameters that spell out the old value, or say something of it alone. */
const OF_THE_VALUE = /^(SORT-AS|X-APPLE-OMIT-YEAR)=/i

/** Gives the first line of this name the value of `text`, which is a whole line. With no text, all of that name go. */
export const withLine = (lines: Lines, name: string, text: string | false | undefined, isOnly = false): Lines => {
  const old = named(lines, name)
  const [[first], [fresh]] = [old, newLines(text)]
  if (first === undefined || fresh === undefined) return replacing(lines, old, fresh ? [fresh] : [])
  const kept = headOf(first).parameters.filter(
    (parameter) => !SPELLING.test(parameter) && !OF_THE_VALUE.test(parameter)
  )
  const parameters = [...kept, ...headOf(fresh).parameters]
  return replacing(lines, isOnly ? old : [first], revised(first, { parameters, value: fresh.value }))
}

export const withUid = (lines: Lines, uid: string): Lines =>
  uidIn(lines) === uid ? lines : withLine(lines, "UID", `UID:${escapeText(uid)}`)

/** The department and whatever else follows the company, as it is spelled. */
export const unitsIn = (lines: Lines): string => {
  const value = named(lines, "ORG")[0]?.value ?? ""
  const start = value.replace(/\\./gs, "  ").indexOf(";")
  return start < 0 || !/[^;]/.test(value.slice(start)) ? "" : value.slice(start)
}

const withName = (lines: Lines, fields: SentFields) => {
  const [structured, full, firm] = nameLines(fields)
  const renamed = withLine(withLine(lines, "N", structured), "FN", full)
  return firm || !hasStructuredName(lines) ? withLine(renamed, "X-ABSHOWAS", firm) : renamed
}

/** Mob adds no category, but one does not outlive its tag. */
const withoutLostCategories = (lines: Lines, tags: ReadonlyArray<string>) => {
  const keys = new Set(tags.map(uniqueKey))
  const lost = new Set(categoriesIn(lines).filter((name) => !keys.has(uniqueKey(name))))
  if (lost.size === 0) return lines
  return lines.flatMap((line) => {
    const names = line.name === "CATEGORIES" ? splitOn(",", line.value ?? "") : []
    const rest = names.filter((name) => !lost.has(name.replace(/^\* /, "")))
    if (rest.length === names.length) return line
    return rest.length === 0 ? [] : revised(line, { value: rest.map(escapeText).join(",") })
  })
}

const nicknameLine = (nickname: string | undefined) => listLine("NICKNAME", nicknamesIn(nickname))

/** The card of someone who has had none. A first sync makes thousands, so nothing of it is read back. */
export const firstCard = ({ uid, fields, details, note, hasPhoto }: SentPerson): string => {
  const newGroup = groupNamer([])
  const filled = details.filter((detail) => detail.value ?? ADDRESS_PARTS.some((part) => detail[part]))
  return writtenCard(uid, [
    ...nameLines(fields),
    nicknameLine(fields.nickname),
    textLine("ORG", fields.company),
    textLine("TITLE", fields.job_title),
    fields.birthday && birthdayLine(fields.birthday),
    ...filled.slice(0, MOST_DETAILS).flatMap((detail) => detailLines(detail, newGroup)),
    textLine("NOTE", note),
    hasPhoto && PHOTO_SLOT
  ])
}

export const rewritten = (stored: Lines, person: SentPerson): Lines => {
  const { uid, fields, diedBy, note } = person
  const { nickname, company, job_title, birthday } = fields
  let lines = withUid(stored, uid)

  if (nicknameIn(lines) !== nickname) lines = withLine(lines, "NICKNAME", nicknameLine(nickname), true)
  if (companyIn(lines) !== company) {
    const value = escapeText(company ?? "") + unitsIn(lines)
    lines = withLine(lines, "ORG", value && `ORG:${value}`)
  }
  if (jobTitleIn(lines) !== job_title) lines = withLine(lines, "TITLE", textLine("TITLE", job_title))
  if (birthdayIn(lines, diedBy) !== birthday) lines = withLine(lines, "BDAY", birthday && birthdayLine(birthday))
  lines = withDetails(lines, person.details)
  if (noteIn(lines) !== note) lines = withLine(lines, "NOTE", textLine("NOTE", note), true)
  lines = withoutLostCategories(withPhotoSlot(lines, person.hasPhoto), person.tags)

  // Last, because a card without a name goes by its other lines.
  const name = nameIn(lines)
  return NAME_FIELDS.every((field) => name[field] === fields[field]) ? lines : withName(lines, fields)
}
