/** Finds a vCard file's properties. It works on bytes, because each value may have its own encoding. */
import { isUtf8 } from "node:buffer"
import { fromCharset, fromWindows1252 } from "../encoding/charsets.ts"
import { Decoder } from "../encoding/decoder.ts"
import { BYTES_OF_A_LINE, hasTooManyItems, MOST_RECORD_BYTES } from "../limits.ts"
import type { Remarks } from "../remarks.ts"
import { unquotePrintable } from "./escapes.ts"

export interface Property {
  /** In upper case. It is empty for a line that is no property. */
  readonly name: string
  /** The `item1` of `item1.TEL`. */
  readonly group?: string
  /** By upper-case name. Bare ones, as in `TEL;WORK`, are under TYPE. */
  readonly parameters: ReadonlyMap<string, ReadonlyArray<string>>
  /** Decoded, but still escaped. Binary data is not read, and has none. */
  readonly value?: string
  /** The text of binary data, as it lies folded in the file. */
  readonly data?: Buffer
  /** Such a property is not read, and has no name or value. */
  readonly isTooLong?: boolean
  /** Where it ends in the file. */
  readonly end: number
}

const [TAB, LF, CR, SPACE] = [9, 10, 13, 32]
const HEAD = /^(?:\xef\xbb\xbf|[ \t])*(?:([\w-]+)\.)?([\w-]+) ?(;(?:"[^"]*"|[^:"]){0,2000})?:/
const MAY_BE_BINARY = /^(?:[\w-]+\.)?(?:PHOTO|LOGO|SOUND|KEY|X-MS-CARDPICTURE)/i
const BINARY = new RegExp(`${MAY_BE_BINARY.source}(;[^:]*[;=](B|BASE64)[;:]|;BASE64[;:]|[^:]*:data:)`, "i")
const LONGEST_HEAD = 400
const QUOTED_PRINTABLE = /^[^:]*QUOTED-PRINTABLE/i
const BOUNDARY = /^[ \t]*(BEGIN|END):VCARD\s*$/i
const NO_PARAMETERS = new Map<string, Array<string>>()

const parametersOf = (text: string) => {
  const parameters = new Map<string, Array<string>>()
  for (const [parameter] of text.matchAll(/(?:"[^"]*"|[^;"])+/g)) {
    const equals = parameter.indexOf("=")
    const name = equals < 0 ? "TYPE" : parameter.slice(0, equals).trim().toUpperCase()
    const value = parameter.slice(equals + 1).replaceAll('"', "")
    parameters.set(name, [...(parameters.get(name) ?? []), ...(name === "TYPE" ? value.split(/\\?,/) : [value])])
  }
  return parameters
}

/** Text that is valid UTF-8 as it stands is taken as such: files get saved again without a thought for CHARSET. */
const decode = (raw: string, decoder: Decoder, charset?: string, isEncoded = false) => {
  if (!/[\x80-\xff]/.test(raw) && !/2022|utf-?(7|16)/i.test(charset ?? "")) return raw
  const bytes = Buffer.from(raw, "latin1")
  const isOther = charset !== undefined && !/^(utf-?8|us-ascii|iso-8859-1)$/i.test(charset)
  const declared =
    isOther && (isEncoded || !isUtf8(bytes) || /2022/.test(charset)) ? fromCharset(bytes, charset) : undefined
  if (declared !== undefined) return declared
  if (charset !== undefined && isUtf8(bytes)) return bytes.toString()
  const isLatin = charset?.toLowerCase() === "iso-8859-1" && decoder.named === undefined
  return isLatin ? fromWindows1252(bytes) : decoder.decode(bytes)
}

/** Samsung's own label: `X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=42=C3=BC=72=6F)`. */
const CUSTOM_LABEL = /;(?:TYPE=)?X-CUSTOM\((?:CHARSET=([\w-]+),)?(ENCODING=QUOTED-PRINTABLE,)?([^)]*)\)/i

/** The name and parameters of the binary property that begins here, if one does. They may be folded themselves. */
const binaryHeadAt = (bytes: Buffer, start: number) => {
  const text = bytes.toString("latin1", start, start + LONGEST_HEAD)
  const [line = ""] = text.replace(/(?:\r{0,2}\n|\r)[ \t]+/g, "").split(/[\r\n]/, 1)
  const head = BINARY.test(line) ? HEAD.exec(line)?.[0] : undefined
  return head === undefined
    ? undefined
    : { head, end: start + text.split(":", head.split(":").length - 1).join(":").length + 1 }
}

const propertyFrom = (line: string, end: number, decoder: Decoder): Property => {
  const [head = "", group, name = "", parameterText] = HEAD.exec(line) ?? []
  const [custom = "", charset, isEncoded, label] = CUSTOM_LABEL.exec(parameterText ?? "") ?? []
  const parameters = parameterText ? parametersOf(decode(parameterText.replace(custom, ""), decoder)) : NO_PARAMETERS
  if (label) parameters.set("X-CUSTOM", [decode(isEncoded ? unquotePrintable(label) : label, decoder, charset, true)])
  const raw = line.slice(head.length)
  const isBase64 = /^(b|base64)$/i.test(parameters.get("ENCODING")?.[0] ?? "")
  const isPrintable = QUOTED_PRINTABLE.test(head.replace(custom, ""))
  const bytes = isBase64 ? Buffer.from(raw, "base64").toString("latin1") : isPrintable ? unquotePrintable(raw) : raw
  const isBinary = isBase64 && bytes.includes("\0")
  const value = isBinary ? undefined : decode(bytes, decoder, parameters.get("CHARSET")?.[0], isBase64 || isPrintable)
  const data = isBinary ? Buffer.from(raw, "latin1") : undefined
  return { name: name.toUpperCase(), group: group?.toLowerCase(), parameters, value, data, end }
}

const PROSE = /^(NOTE|X-MOB-(FIELD|.*(NOTES|DESCRIPTION))|)$/

export const listsTooMuch = (properties: ReadonlyArray<Property>): boolean =>
  hasTooManyItems(
    properties.flatMap(({ name, value = "" }) => (PROSE.test(name) ? [] : value)),
    /[,;]/g
  )

export const propertiesOf = function* (
  bytes: Buffer,
  remarks: Remarks,
  decoder = new Decoder(remarks)
): Generator<Property> {
  let at = 0
  /** Searches again only once the last find is behind, so that a byte which the file lacks costs one search. */
  const finderOf = (byte: number) => {
    let found = -1
    return () => {
      if (found < at) found = bytes.indexOf(byte, at)
      return found < 0 ? (found = bytes.length) : found
    }
  }
  const [nextLf, nextCr] = [finderOf(LF), finderOf(CR)]
  /** Moves past the next line, and returns where its text ends. CR CR LF is one line end, and so is a lone CR. */
  const skipLine = () => {
    const end = (at = Math.min(nextLf(), nextCr()))
    at +=
      bytes[at] === CR && bytes[at + 1] === CR && bytes[at + 2] === LF
        ? 3
        : bytes[at] === CR && bytes[at + 1] === LF
          ? 2
          : 1
    return end
  }
  const takeLine = (indent = 0) => bytes.toString("latin1", at + indent, Math.min(at + MOST_RECORD_BYTES, skipLine()))
  const peekLine = () => {
    const start = at
    const line = takeLine()
    at = start
    return line
  }
  const isFolded = () => bytes[at] === SPACE || bytes[at] === TAB

  /** The indentation of every line, in cards that were pasted from a page. The first BEGIN tells it. */
  let margin: number | undefined
  const skipMargin = () => {
    for (let left = margin ?? 0; left > 0 && isFolded(); left--) at++
  }

  while (at < bytes.length) {
    while (bytes[at] === LF || bytes[at] === CR) at++
    const start = at
    const pieces = [takeLine()]
    const [first = ""] = pieces
    margin ??= /^([ \t]*)BEGIN:VCARD/i.exec(first)?.[1]?.length
    const binary = MAY_BE_BINARY.test(first) ? binaryHeadAt(bytes, start) : undefined
    const isBinary = binary !== undefined
    const isPrintable = QUOTED_PRINTABLE.test(first.slice(0, 200))
    const isTooLong = () => !isBinary && at - start + pieces.length * BYTES_OF_A_LINE > MOST_RECORD_BYTES
    for (skipMargin(); at < bytes.length && first !== ""; skipMargin()) {
      const last = pieces.at(-1) ?? ""
      if (isFolded() && isTooLong()) skipLine()
      else if (isPrintable && !isTooLong() && last.endsWith("=") && !BOUNDARY.test(peekLine()))
        pieces.splice(-1, 1, last.slice(0, -1), takeLine())
      else if (isBinary && (isFolded() || /^[\w+/=]+\s*$/.test(peekLine()))) skipLine()
      else if (isFolded() && !BOUNDARY.test(first) && !BOUNDARY.test(peekLine())) pieces.push(takeLine(1))
      else break
    }
    if (isTooLong()) {
      yield { name: "", parameters: NO_PARAMETERS, isTooLong: true, end: at }
      continue
    }
    if (binary) {
      yield { ...propertyFrom(binary.head, at, decoder), value: undefined, data: bytes.subarray(binary.end, at) }
      continue
    }
    const line = pieces.join("")
    // Files that were joined end to end have no line break between two cards.
    const [, following] = /^END:VCARD(?:\xef\xbb\xbf)?(BEGIN:VCARD)/i.exec(line) ?? []
    for (const text of following ? ["END:VCARD", following] : [line]) {
      if (text.trim() !== "") yield propertyFrom(text, at, decoder)
    }
  }
}
