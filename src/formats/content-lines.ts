/** The line syntax that vCard and iCalendar share. */

const LINE_BYTES = 75

export const escapeText = (text: string): string =>
  text
    .replace(/[\\;,]/g, "\\$&")
    .replace(/\r\n|[\r\n\u0085\u2028\u2029]/g, "\\n")
    .replace(/[^\P{Cc}\t]/gu, " ")

/** Folds between characters, never inside one. */
const fold = (line: string) => {
  if (Buffer.byteLength(line) <= LINE_BYTES) return line
  let folded = ""
  let room = LINE_BYTES
  for (const character of line) {
    const size = Buffer.byteLength(character)
    if (size > room) {
      folded += "\r\n "
      room = LINE_BYTES - 1
    }
    folded += character
    room -= size
  }
  return folded
}

/** Absent lines are left out. */
export const contentLines = (lines: ReadonlyArray<string | false | undefined>): string =>
  lines.map((line) => (line ? `${fold(line)}\r\n` : "")).join("")

export const textLine = (name: string, text: string | undefined): string | undefined =>
  text ? `${name}:${escapeText(text)}` : undefined
