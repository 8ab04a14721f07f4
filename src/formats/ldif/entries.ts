/** The entries of an LDIF file (RFC 2849). */
import type { Decoder } from "../encoding/decoder.ts"
import { BYTES_OF_A_LINE, MOST_RECORD_BYTES } from "../limits.ts"

export interface Attribute {
  /** In lower case, without options such as `;lang-de`. It is empty for a line that is no attribute. */
  readonly name: string
  readonly written: string
  /** Binary data is not read, and has none. */
  readonly value?: string
}

interface Entry {
  readonly attributes: ReadonlyArray<Attribute>
  /** Such an entry lacks some of its attributes. */
  readonly isTooLong: boolean
  /** Where it ends in the file. */
  readonly end: number
}

/** A longer entry is cut after one more, so that it shows. */
export const MOST_ATTRIBUTES = 10_000

const HEAD = /^([a-z\d][\w.-]*)((?:;[\w-]+)*):([:<]?) */i
const BINARY = /photo|certificate|;binary|^object(guid|sid)/i

const attributeFrom = (line: string, decoder: Decoder): Attribute => {
  const [head = "", written = "", options = "", form] = HEAD.exec(line) ?? []
  const name = written.toLowerCase()
  // A value after "<" is the address of a file, which is never fetched.
  if (form === "<" || (form === ":" && BINARY.test(written + options))) return { name, written }
  const bytes = Buffer.from(line.slice(head.length), form === ":" ? "base64" : "latin1")
  return { name, written, value: bytes.includes(0) ? undefined : decoder.decode(bytes) }
}

/** Yields each entry, and now and then the place reached. */
export const entriesOf = function* (bytes: Buffer, decoder: Decoder): Generator<Entry | number> {
  const text = bytes.toString("latin1")
  let attributes: Array<Attribute> = []
  let pending = ""
  let length = 0
  for (const { 1: line = "", index } of text.matchAll(/([^\r\n]*)(?:\r{1,2}\n|\r|\n|$)/g)) {
    if (/^ +\S/.test(line) && pending !== "") {
      if ((length += line.length + BYTES_OF_A_LINE) <= MOST_RECORD_BYTES) pending += line.slice(1)
      yield index
      continue
    }
    const isKept = pending.trim() !== "" && !/^(#|-$|version: *1\s*$)/.test(pending)
    if (isKept && attributes.length <= MOST_ATTRIBUTES) attributes.push(attributeFrom(pending, decoder))
    const endsEntry = line.trim() === "" || /^dn:/i.test(line)
    if (endsEntry && attributes.length > 0) {
      yield { attributes, isTooLong: length > MOST_RECORD_BYTES, end: index }
      attributes = []
    } else yield index
    length = (endsEntry ? 0 : length) + line.length
    pending = length > MOST_RECORD_BYTES ? line.slice(0, 1) : line
  }
}
