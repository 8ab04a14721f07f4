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

/** A row of data may have "Mobile" in it, and a sentence may list "name, email, phone". Neither is a header. */
const isDataOrProse = (cells: ReadonlyArray<string>) =>
  cells.some((cell) => /^\s*[\w.+-]+@[\w.-]+\s*$/.test(cell)) ||
  (cells.slice(1).every((cell) => cell.startsWith(" ")) && cells.some((cell) => cell.trim().split(" ").length > 4))

/** The row near the top, under whichever delimiter, that names the most columns that Mob knows. */
export const findHeader = (text: string): Header | undefined => {
  let best: Header | undefined
  let bestScore = 0
  for (const delimiter of DELIMITERS) {
    const rows = Iterable.take(rowsOf(text.slice(0, SEARCHED_CHARACTERS), delimiter), SEARCHED_ROWS)
    for (const { position, cells = [] } of rows) {
      if (isDataOrProse(cells)) continue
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
