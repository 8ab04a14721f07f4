/** Apps spell the same thing differently when they write a card again. Each spelling must read the same, or it is an edit. */
import { unescape } from "node:querystring"
import { escapeText } from "../../content-lines.ts"
import type { Line } from "./text.ts"

const STREET_PART = 2

/** DAVx5 writes a street's lines as a list. A comma before a space is one that a writer has failed to escape. */
const withStreetInLines = (address: string) => {
  let part = 0
  return address.replace(/\\.|;|,(?! )/g, (mark) => {
    if (mark === ";") part++
    return mark === "," && part === STREET_PART ? "\\n" : mark
  })
}

/** Apple's apps wrap a handle that makes no URL of its own: `x-apple:%2B12025550143`. */
const unwrapped = (value: string, scheme: string) =>
  value.replace(/^x-apple:(.+)/s, (_, handle: string) => scheme + escapeText(unescape(handle)))

const VALUES = new Map<string, (value: string) => string>([
  ["ADR", withStreetInLines],
  // DAVx5 makes a list of the words of "Jr., PhD".
  ["N", (name) => name.replace(/\\,,|\\./g, (mark) => (mark === "\\,," ? "\\, " : mark))],
  ["IMPP", (value) => unwrapped(value, "x-apple:")],
  ["X-SOCIALPROFILE", (value) => unwrapped(value, "")]
])

/** Types have no order: one app writes FAX,HOME where another writes HOME,FAX. */
export const withPlaceFirst = (line: Line): Line => {
  const types = line.parameters.get("TYPE") ?? []
  if (types.length < 2) return line
  const isPlace = (type: string) => Number(/^(home|work)$/i.test(type))
  const sorted = types.toSorted((a, b) => isPlace(b) - isPlace(a))
  return { ...line, parameters: new Map([...line.parameters, ["TYPE", sorted]]) }
}

/** Only for reading: its `raw` stays as it was written. */
export const inOneDialect = (line: Line): Line => {
  // The reader takes this in the place of a wrapped handle.
  const respell = line.parameters.has("X-USER") ? undefined : VALUES.get(line.name)
  return withPlaceFirst(respell ? { ...line, value: respell(line.value ?? "") } : line)
}
