/** Finds where things end in JSON, without parsing or checking it. */

export const [QUOTE, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('",:[]{}')
const [BACKSLASH, SPACE, TAB, CR, LF] = Buffer.from("\\ \t\r\n")

export const afterSpace = (bytes: Buffer, from: number): number => {
  let at = from
  while (bytes[at] === SPACE || bytes[at] === LF || bytes[at] === CR || bytes[at] === TAB) at++
  return at
}

/** Where the string that opens at `from` closes, or `limit` or more if it does not before that. */
export const closingQuote = (bytes: Buffer, from: number, limit: number): number => {
  let at = from + 1
  while (at < limit && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1
  return at
}

export interface Run {
  /** The comma or bracket after its last item. */
  readonly end: number
  readonly values: number
  readonly depth: number
}

/** The whole items of a list or an object that lie between `from` and `limit`, if there is one. */
export const runFrom = (bytes: Buffer, from: number, limit: number): Run | undefined => {
  let run: Run | undefined
  let [level, depth, values] = [0, 0, 1]
  for (let at = from; at < limit; at++) {
    const byte = bytes[at]
    if (byte === QUOTE) at = closingQuote(bytes, at, limit)
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      depth = Math.max(depth, ++level)
      values++
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      if (level-- === 0) return { end: at, values, depth }
    } else if (byte === COMMA) {
      if (level === 0) run = { end: at, values, depth }
      values++
    }
  }
  return run
}

export const lineAt = (bytes: Buffer, place: number): number => {
  let line = 1
  for (let at = 0; at < place; at++) if (bytes[at] === LF) line++
  return line
}
