/** A synced card as the lines that it was written in, so that one can change while the rest keep every byte. */
import { isUtf8 } from "node:buffer"
import { contentLines, textLine } from "../../content-lines.ts"
import { fromCharset } from "../../encoding/charsets.ts"
import { Decoder } from "../../encoding/decoder.ts"
import { Remarks } from "../../remarks.ts"
import { propertiesOf, type Property } from "../lines.ts"
import { PRODUCT } from "../spelling.ts"

export interface Line extends Property {
  /** With its folds and its line end. */
  readonly raw: string
}

/** What lies between BEGIN and END. */
export type Lines = ReadonlyArray<Line>

const MOST_LINES = 50_000

/** One of these in a response stalls an iPhone's whole sync. */
// eslint-disable-next-line no-control-regex -- they are what it looks for
const FORBIDDEN_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g
const FOLD = /\r\n[ \t]/g
const HEAD = /^\s*(?:([\w-]+)\.)?([\w-]+) ?((?:;(?:"[^"]*"|[^:";])*)*):/
const LONGEST_HEAD = 2200

const isBoundary = ({ name, value = "" }: Property) =>
  (name === "BEGIN" || name === "END") && /^\s*VCARD\s*$/i.test(value)

/** A line in another encoding, or one that was folded inside a letter, is folded anew. */
const textOfLine = (bytes: Buffer, { parameters }: Property, decoder: Decoder) => {
  if (isUtf8(bytes)) return bytes.toString()
  const whole = Buffer.from(bytes.toString("latin1").replace(FOLD, ""), "latin1")
  const charset = isUtf8(whole) ? undefined : parameters.get("CHARSET")?.[0]
  return contentLines([((charset && fromCharset(whole, charset)) || decoder.decode(whole)).trim()])
}

function* linesIn(bytes: Buffer): Generator<Line> {
  const decoder = new Decoder(new Remarks())
  let start = 0
  for (const property of propertiesOf(bytes, decoder.remarks, decoder)) {
    yield { ...property, raw: textOfLine(bytes.subarray(start, property.end), property, decoder) }
    start = property.end
  }
}

/** Some writers leave the line breaks of a note as they are. */
const withWholeNotes = (lines: Lines) => {
  const joined: Array<Line> = []
  for (const line of lines) {
    const last = joined.at(-1)
    if (line.name !== "" || line.isTooLong || last?.name !== "NOTE") joined.push(line)
    else joined.splice(-1, 1, { ...last, value: `${last.value}\n${line.value}`, raw: last.raw + line.raw })
  }
  return joined
}

export const textOf = (lines: Lines): string => `BEGIN:VCARD\r\n${lines.map(({ raw }) => raw).join("")}END:VCARD\r\n`

/** For text that Mob has stored or written. */
export const linesOf = (text = ""): Lines =>
  withWholeNotes([...linesIn(Buffer.from(text.replace(FORBIDDEN_IN_XML, "")))].filter((line) => !isBoundary(line)))

type Texts = Parameters<typeof contentLines>[0]

const folded = (texts: Texts) => contentLines(texts.map((text) => text && text.replace(FORBIDDEN_IN_XML, "")))

/** Makes lines of their unfolded texts. */
export const newLines = (...texts: Texts): Lines => linesOf(folded(texts))

export const writtenCard = (uid: string, texts: Texts): string =>
  folded(["BEGIN:VCARD", "VERSION:3.0", PRODUCT, textLine("UID", uid), ...texts, "END:VCARD"])

/** The lines of what a device has sent, in UTF-8 and with CR LF. */
export const linesSent = (body: Buffer): Lines | "no card" | "too long" => {
  const plain = body
    .toString("latin1")
    .replace(/^(?:\xef\xbb\xbf)?\s*/, "")
    .replace(FORBIDDEN_IN_XML, "")
    .replace(/\r\r\n|\r(?!\n)|(?<!\r)\n/g, "\r\n")
  if (!/^BEGIN:VCARD/i.test(plain)) return "no card"
  const lines: Array<Line> = []
  for (const line of linesIn(Buffer.from(plain, "latin1"))) if (lines.push(line) > MOST_LINES) return "too long"
  const [, last, ...further] = lines.filter(isBoundary)
  if (last?.name !== "END" || last !== lines.at(-1) || further.length > 0) return "no card"
  const inside = lines.slice(1, -1)
  // Each line is now UTF-8, in which the last two forbidden characters can be told.
  const isPlain = isUtf8(body) && !plain.includes("\xef\xbf")
  return isPlain ? withWholeNotes(inside) : linesOf(textOf(inside))
}

export const named = (lines: Lines, ...names: ReadonlyArray<string>): Lines =>
  lines.filter(({ name }) => names.includes(name))

/** The start of a line, as it is spelled. */
export const headOf = ({ raw }: Line) => {
  const [, group, name = "", parameters = ""] = HEAD.exec(raw.slice(0, LONGEST_HEAD).replace(FOLD, "")) ?? []
  return { group, name, parameters: parameters.match(/(?:"[^"]*"|[^;"])+/g) ?? [] }
}

/** They describe how the old value was spelled. */
export const SPELLING = /^((ENCODING|CHARSET|VALUE)=|(QUOTED-PRINTABLE|BASE64|[78]BIT)$)/i

interface Revision {
  readonly group?: string
  readonly name?: string
  readonly parameters?: ReadonlyArray<string>
  readonly value?: string
}

/** The unfolded text of a line with these parts changed. */
export const revisedText = (line: Line, revision: Revision): string => {
  const head = headOf(line)
  const { group = head.group, name = head.name, value = line.value?.replace(/\r?\n|\r/g, "\\n") } = revision
  const parameters = revision.parameters ?? head.parameters.filter((parameter) => !SPELLING.test(parameter))
  return `${group ? `${group}.` : ""}${[name, ...parameters].join(";")}:${value ?? ""}`
}

export const revised = (line: Line, revision: Revision): Lines => newLines(revisedText(line, revision))

/** Puts `fresh` where the first of `old` was, or else at the end, and leaves out the rest of `old`. */
export const replacing = (lines: Lines, old: Lines, fresh: Lines): Lines => {
  const gone = new Set(old)
  if (gone.size === 0) return fresh.length === 0 ? lines : [...lines, ...fresh]
  return lines.flatMap((line) => (line === old[0] ? fresh : gone.has(line) ? [] : line))
}

/** Gives one `itemN` after another that no line of the card has. */
export const groupNamer = (lines: Lines): (() => string) => {
  const taken = new Set(lines.map(({ group }) => group))
  let number = 0
  return () => {
    do number++
    while (taken.has(`item${number}`))
    return `item${number}`
  }
}
