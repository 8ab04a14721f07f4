import iconv from "iconv-lite"
import { isAscii } from "node:buffer"

export const fromWindows1252 = (bytes: Buffer): string => iconv.decode(bytes, "windows-1252")

/** Gives nothing for a name that is no charset. iconv-lite lacks the one that Japanese mail programs write. */
export const fromCharset = (bytes: Buffer, charset: string): string | undefined => {
  if (/^iso-?2022-?jp$/i.test(charset)) return new TextDecoder("iso-2022-jp").decode(bytes)
  return iconv.encodingExists(charset) && !/^\W*(base\W*64|hex|_)/i.test(charset)
    ? iconv.decode(bytes, charset)
    : undefined
}

const MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"]
] as const

/** Without a mark, UTF-16 shows in the zero byte that goes with each ASCII character. */
const wideEncodingOf = (bytes: Buffer, named = "") => {
  const head = bytes.subarray(0, 400)
  const marked = MARKS.find(([mark]) => head.toString("hex", 0, 4).startsWith(mark))?.[1]
  const zeros = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length
  const isSo = (parity: number) => zeros(parity) > head.length / 8 && zeros(1 - parity) < zeros(parity) / 4
  const asNamed = /^(utf-?(16|32)|ucs)/i.test(named) && head.includes(0) ? named : undefined
  return marked ?? (isSo(1) ? "utf-16le" : isSo(0) ? "utf-16be" : asNamed)
}

export const PIECE_BYTES = 1 << 20
const SHIFT_TO_JAPANESE = "\x1b$B"

/** The file in an encoding whose ASCII bytes are ASCII characters, with no byte-order mark. */
export const narrowed = function* (bytes: Buffer, named?: string): Generator<number, Buffer> {
  const encoding = wideEncodingOf(bytes, named)
  let narrow = bytes
  if (encoding !== undefined && iconv.encodingExists(encoding)) {
    const encoder = iconv.getEncoder("utf-8")
    const decoder = iconv.getDecoder(encoding)
    const pieces: Array<Buffer> = []
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      pieces.push(encoder.write(decoder.write(bytes.subarray(at, at + PIECE_BYTES))))
      yield 0
    }
    narrow = Buffer.concat(pieces)
  } else if (bytes.includes(SHIFT_TO_JAPANESE) && isAscii(bytes)) {
    narrow = Buffer.from(fromCharset(bytes, "iso-2022-jp") ?? "")
  }
  while (narrow.toString("hex", 0, 3) === "efbbbf") narrow = narrow.subarray(3)
  return narrow
}
