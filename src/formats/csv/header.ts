import * as Iterable from "effect/Iterable"
import { type Column, columnsFor, identifies } from "./columns.ts"
import { rowsOf } from "./rows.ts"

export interface Header {
  readonly delimiter: string
  readonly position: number
  readonly headings: ReadonlyArray<string>
  readonly columns: ReadonlyArray<Column>
}

const DELIMITERS = [",", ";", "\t", "|"]
const SEARCHED_ROWS = 30
const SEARCHED_CHARACTERS = 1 << 18

/** The row near the top, under whichever delimiter, that names the most columns that Mob knows. */
export const findHeader = (text: string): Header | undefined => {
  let best: Header | undefined
  let bestScore = 0
  for (const delimiter of DELIMITERS) {
    const rows = Iterable.take(rowsOf(text.slice(0, SEARCHED_CHARACTERS), delimiter), SEARCHED_ROWS)
    for (const { position, cells = [] } of rows) {
      // A heading is words. Without this, "tel 555" or "name@mail" in a row of data could pass for one.
      if (cells.some((cell) => /\w@\w|\d{3}/.test(cell)) && best !== undefined) continue
      const columns = columnsFor(cells)
      const score = columns.filter(({ is }) => is !== "custom").length
      if (score <= bestScore || !columns.some(identifies)) continue
      best = { delimiter, position, headings: cells.map((cell) => cell.trim()), columns }
      bestScore = score
      // Google's groups have "Mobile" and "Home" as values, so no row below a full header may outscore it.
      if (score >= 3) break
    }
  }
  return best
}
