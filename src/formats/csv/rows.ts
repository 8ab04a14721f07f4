/**
 * Splits CSV into rows. A parser library would end the file at a quotation mark that is never closed, or swallow the
 * rows after it; here it costs its own line.
 */

import { MOST_RECORD_BYTES } from "../limits.ts"

/** As many as a spreadsheet has. A longer row is cut after one more, so that it shows. */
export const MOST_CELLS = 16_384

export interface Row {
  /** As a spreadsheet numbers it. */
  readonly position: number
  /** Absent when a quotation mark is never closed. */
  readonly cells?: Array<string>
  /** Such a row has no cells either. */
  readonly isTooLong?: boolean
  /** Where it ends in the text. */
  readonly end: number
}

export const rowsOf = function* (
  text: string,
  delimiter: string,
  after: Row = { position: 0, end: 0 }
): Generator<Row> {
  const plainCell = new RegExp(`[^${delimiter}\\r\\n]*`, "y")
  const afterQuote = new RegExp(` *(?=[${delimiter}\\r\\n]|$)`, "y")
  const opening = / *"/y
  const restOfLine = /[^\r\n]*(?:\r{1,2}\n|\r|\n)?/y
  let at = after.end

  const take = (pattern: RegExp) => {
    pattern.lastIndex = at
    const found = pattern.exec(text)?.[0]
    at += found?.length ?? 0
    return found
  }

  const takeCell = () => {
    const start = at
    if (take(opening) === undefined) return take(plainCell)
    let close = text.indexOf('"', at)
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2)
    const inside = text.slice(at, Math.max(at, close))
    at = close + 1
    if (close >= 0 && take(afterQuote) !== undefined)
      return inside.length > MOST_RECORD_BYTES ? inside : inside.replaceAll('""', '"')
    at = start
    // A mark that closes too early, as in `"Bo" Park`, is part of the text.
    return close < 0 || /[\r\n]/.test(inside) ? undefined : take(plainCell)
  }

  const takeCells = () => {
    const cells: Array<string> = []
    for (; ; at++) {
      const cell = takeCell()
      if (cell === undefined) return undefined
      if (cells.push(cell) > MOST_CELLS || text[at] !== delimiter) return cells
    }
  }

  for (let position = after.position + 1; at < text.length; position++) {
    const start = at
    const cells = takeCells()
    take(restOfLine)
    const isTooLong = at - start > MOST_RECORD_BYTES
    yield { position, cells: isTooLong ? undefined : cells, isTooLong, end: at }
  }
}

/** A row of some other kind of table, as a line that `rowsOf` reads back. */
export const csvLine = (cells: ReadonlyArray<string>): string =>
  `${cells.map((cell) => cell && `"${cell.replaceAll('"', '""')}"`).join(",")}\n`
