/** The line syntax that vCard and iCalendar share. */

const LINE_BYTES = 75

export const escapeText = (text: string): string =>
  text
    .replace(/[\\;,]/g, "\\$&")
    .replace(/\r\n|[\r\n\u0085\u2028\u2029]/g, "\\n")
    .replace(/[^\P{Cc}\t]/gu, " ")

const isInsideCharacter = (byte = 0) => (byte & 0xc0) === 0x80

/** Folds between characters, never inside one. */
const fold = (line: string) => {
  if (Buffer.byteLength(line) <= LINE_BYTES) return line
  // ASCII, such as a photo's megabytes, is folded in one step.
  if (Buffer.byteLength(line) === line.length) return line.replace(/(?:^.)?.{74}(?=.)/gs, "$&\r\n ")
  const bytes = Buffer.from(line)
  const folded = Buffer.alloc(2 * bytes.length)
  let length = 0
  for (let from = 0; from < bytes.length;) {
    let to = Math.min(bytes.length, from + LINE_BYTES - Number(from > 0))
    while (isInsideCharacter(bytes[to])) to--
    if (from > 0) length += folded.write("\r\n ", length, "latin1")
    length += bytes.copy(folded, length, from, to)
    from = to
  }
  return folded.toString("utf8", 0, length)
}

/** Absent lines are left out. */
export const contentLines = (lines: ReadonlyArray<string | false | undefined>): string =>
  lines.map((line) => (line ? `${fold(line)}\r\n` : "")).join("")

export const textLine = (name: string, text: string | undefined): string | undefined =>
  text ? `${name}:${escapeText(text)}` : undefined
