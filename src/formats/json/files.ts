/** The photos and documents that Monica and Mob embed are most of an export, so they stay in the file, off the heap. */
import { JUST_BEGUN } from "../book.ts"
import { type Embedded, embeddedText } from "../photos.ts"
import { textIn } from "./values.ts"

const OPENING = '"data:'
const KEY = /"(dataUrl|data_url)"\s*:\s*$/
const [QUOTE, BACKSLASH] = [0x22, 0x5c]

/** Gives the file that a value of the document stands for. */
export type Files = (value: unknown) => Embedded | undefined

/** Base64 has no quotation mark, so this need not look at each byte. */
const closingQuote = (bytes: Buffer, opening: number) => {
  for (let at = bytes.indexOf(QUOTE, opening + 1); at >= 0; at = bytes.indexOf(QUOTE, at + 1)) {
    let backslashes = 0
    while (bytes[at - 1 - backslashes] === BACKSLASH) backslashes++
    if (backslashes % 2 === 0) return at
  }
  return undefined
}

const unquoted = (string: Buffer) => {
  try {
    return String(JSON.parse(string.toString("latin1")))
  } catch {
    return ""
  }
}

/** The document with a number in the place of each file. */
export const withoutFiles = function* (bytes: Buffer): Generator<number, { document: Buffer; files: Files }> {
  const kept: Array<Buffer> = []
  const places: Array<readonly [start: number, end: number]> = []
  let from = 0
  for (let start = bytes.indexOf(OPENING); start >= 0; start = bytes.indexOf(OPENING, Math.max(from, start + 1))) {
    yield JUST_BEGUN
    if (!KEY.test(bytes.toString("latin1", Math.max(from, start - 40), start))) continue
    const closing = closingQuote(bytes, start)
    if (closing === undefined) break
    kept.push(bytes.subarray(from, start), Buffer.from(String(places.length)))
    places.push([start, (from = closing + 1)])
  }
  const files: Files = (value) => {
    if (typeof value !== "number") return textIn(value) === undefined ? undefined : embeddedText(String(value))
    const place = places[value]
    return place && { byteLength: place[1] - place[0], text: () => unquoted(bytes.subarray(...place)) }
  }
  return { document: from === 0 ? bytes : Buffer.concat([...kept, bytes.subarray(from)]), files }
}
