/** Escapes are undone in the bytes. A pattern with a callback would hold every one of a long note's on the heap. */

const [BACKSLASH, EQUALS] = Buffer.from("\\=")
const MEANT = new Map(Array.from('nN\\;,:"', (mark) => [mark.charCodeAt(0), mark.replace(/n/i, "\n").charCodeAt(0)]))

/** A backslash before any other character is meant, as in a Windows path. */
export const withoutBackslashes = (text: string): string => {
  const bytes = Buffer.from(text)
  let length = 0
  for (let at = 0; at < bytes.length; at++) {
    const meant = bytes[at] === BACKSLASH ? MEANT.get(bytes[at + 1] ?? 0) : undefined
    bytes[length++] = meant ?? bytes[at] ?? 0
    if (meant !== undefined) at++
  }
  return bytes.toString("utf8", 0, length)
}

const DIGITS = Array.from({ length: 256 }, (_, byte) => Number.parseInt(String.fromCharCode(byte), 16))
const digitOf = (byte = 0) => DIGITS[byte] ?? NaN

/** Takes and gives a character for each byte. */
export const unquotePrintable = (text: string): string => {
  const bytes = Buffer.from(text, "latin1")
  let length = 0
  for (let at = 0; at < bytes.length; at++) {
    const meant = bytes[at] === EQUALS ? 16 * digitOf(bytes[at + 1]) + digitOf(bytes[at + 2]) : NaN
    bytes[length++] = Number.isNaN(meant) ? (bytes[at] ?? 0) : meant
    if (!Number.isNaN(meant)) at += 2
  }
  return bytes.toString("latin1", 0, length)
}
