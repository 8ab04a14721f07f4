/** Every device is served vCard 3.0. The lines that Mob reads are respelled in it, and the rest stay as they came. */
import { birthdayLine } from "../spelling.ts"
import { fromVersion2, preferenceOf } from "../values.ts"
import { birthdayOn, DETAIL_NAMES } from "./meaning.ts"
import { headOf, type Line, type Lines, named, newLines, replacing, revised, SPELLING } from "./text.ts"

const APPLE_NAMES = new Map(Object.entries({ KIND: "X-ADDRESSBOOKSERVER-KIND", MEMBER: "X-ADDRESSBOOKSERVER-MEMBER" }))

const detailFromVersion4 = (line: Line) => {
  const old = headOf(line).parameters
  const isRank = (parameter: string) => /^PREF=/i.test(parameter) && preferenceOf(line).is_primary
  const parameters = old
    .filter((parameter) => !SPELLING.test(parameter))
    // iOS would show the quotes as part of the label.
    .map((parameter) => (isRank(parameter) ? "TYPE=PREF" : parameter.replace(/^(TYPE=)"([\w,-]*)"$/i, "$1$2")))
  const value = line.name === "TEL" ? line.value?.replace(/^tel:/i, "") : line.value
  return value === line.value && parameters.join() === old.join() ? [line] : revised(line, { parameters, value })
}

const fromVersion4 = (line: Line): Lines => {
  const birthday = line.name === "BDAY" ? birthdayOn(line) : undefined
  if (birthday !== undefined) return newLines(birthdayLine(birthday))
  const name = APPLE_NAMES.get(line.name)
  if (name !== undefined && (line.name === "MEMBER" || /^group$/i.test(line.value ?? "")))
    return revised(line, { name })
  return DETAIL_NAMES.includes(line.name) ? detailFromVersion4(line) : [line]
}

const fromVersion21 = (line: Line): Lines => {
  if (line.value === undefined || line.name === "") return [line]
  const value = fromVersion2(line, line.value)
  const isEncoded = headOf(line).parameters.some((parameter) =>
    /^(ENCODING=|CHARSET=|QUOTED-PRINTABLE$)/i.test(parameter)
  )
  return value === line.value && !isEncoded ? [line] : revised({ ...line, value }, {})
}

export const inVersion3 = (lines: Lines): Lines => {
  const versions = named(lines, "VERSION")
  const version = versions[0]?.value?.trim()
  if (version === "3.0") return lines
  const rest = replacing(lines, versions, [])
  return [...newLines("VERSION:3.0"), ...rest.flatMap(version === "2.1" ? fromVersion21 : fromVersion4)]
}
