import iconv from "iconv-lite"
import { isUtf8 } from "node:buffer"

const MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"]
] as const

/** Without a mark, UTF-16 shows in the zero byte that goes with each ASCII character. */
const wideEncodingOf = (bytes: Buffer) => {
  const head = bytes.subarray(0, 400)
  const marked = MARKS.find(([mark]) => head.toString("hex", 0, 4).startsWith(mark))?.[1]
  const zeros = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length
  const isSo = (parity: number) => zeros(parity) > head.length / 8 && zeros(1 - parity) < zeros(parity) / 4
  return marked ?? (isSo(1) ? "utf-16le" : isSo(0) ? "utf-16be" : undefined)
}

const PIECE_BYTES = 1 << 20

/** The file in an encoding whose ASCII characters are one byte each, with no byte-order mark. */
export const narrowed = function* (bytes: Buffer): Generator<number, Buffer> {
  const encoding = wideEncodingOf(bytes)
  let narrow = bytes
  if (encoding !== undefined) {
    const encoder = iconv.getEncoder("utf-8")
    const decoder = iconv.getDecoder(encoding)
    const pieces: Array<Buffer> = []
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      pieces.push(encoder.write(decoder.write(bytes.subarray(at, at + PIECE_BYTES))))
      yield 0
    }
    narrow = Buffer.concat(pieces)
  }
  while (narrow.toString("hex", 0, 3) === "efbbbf") narrow = narrow.subarray(3)
  return narrow
}

export const READ_AS_WINDOWS_1252 =
  "Some text is not UTF-8 and was read as Windows-1252. If letters look wrong, undo, and save the file as UTF-8."

export const fromWindows1252 = (bytes: Buffer): string => iconv.decode(bytes, "windows-1252")

export const fromCharset = (bytes: Buffer, charset: string): string | undefined =>
  iconv.encodingExists(charset) && !/^(base64|hex|_)/i.test(charset) ? iconv.decode(bytes, charset) : undefined

/**
 * Reads text that is not all UTF-8. Each line is judged alone, since files get joined, edited and cut off. Gives
 * nothing for another alphabet's code page, where whole words are outside ASCII.
 */
export const fromMixed = (bytes: Buffer): string | undefined => {
  let [outsideAscii, inWords] = [0, 0]
  const text = bytes.toString("latin1").replace(/^.*[\x80-\xff].*$/gm, (line) => {
    const lineBytes = Buffer.from(line, "latin1")
    if (isUtf8(lineBytes)) return lineBytes.toString()
    for (const [run] of line.matchAll(/[\x80-\xff]+/g)) {
      outsideAscii += run.length
      if (run.length >= 4) inWords += run.length
    }
    return fromWindows1252(lineBytes)
  })
  return inWords >= 8 && inWords > outsideAscii / 2 ? undefined : text
}
