import * as Iterable from "effect/Iterable"
import { type Column, holdsEmailOrPhone, holdsName, identifies } from "./column.ts"
import { columnsFor } from "./columns.ts"
import type { Headed } from "./row-card.ts"
import { type Row, rowsOf } from "./rows.ts"

export interface Header extends Headed {
  readonly delimiter: string
  readonly position: number
}

const DELIMITERS = [",", ";", "\t", "|"]
const SEARCHED_ROWS = 30
const SEARCHED_CHARACTERS = 1 << 18

const isKnown = ({ is }: Column) => is !== "custom"

/** A row of data may have "Mobile" in it. */
const isData = (cells: ReadonlyArray<string>) => cells.some((cell) => /^\s*[\w.+-]+@[\w.-]+\s*$/.test(cell))

/** A sentence may list "name, email, phone". */
const isProse = (cells: ReadonlyArray<string>, [first]: ReadonlyArray<Column>) =>
  cells.slice(1).every((cell) => cell.startsWith(" ")) &&
  first?.is === "custom" &&
  cells.some((cell) => cell.trim().split(" ").length > 4)

/** Markdown's "## Contact", YAML's "- name:" and a tag are a known word, but for their punctuation. */
const isMarkup = (cells: ReadonlyArray<string>) =>
  cells.filter((cell) => cell.trim()).length === 1 && /^\s*([#>[<{]|[-*+] |\*\*)|[={]\s*$/.test(cells.join(""))

/** What code, markup and running text have, and names, addresses and numbers do not. */
const NO_ONES = /^\s*(#+|[-*+>]|\/\/) |[{}=]|<\/|\/>|^\s*[\w-]+:( |$)|;\s*$|(\p{Ll}{2,}[,.]? ){5}/u

const hasPeopleBelow = (columns: ReadonlyArray<Column>, rows: ReadonlyArray<Row>) => {
  const index = columns.findIndex(columns.some(holdsName) ? holdsName : identifies)
  const values = rows.flatMap(({ cells }) => cells?.[index]?.trim().slice(0, 200) || [])
  // A sheet that has been pasted over has formulas in it, and those are kept as text.
  return values.filter((value) => !/^'?=/.test(value) && NO_ONES.test(value)).length * 2 <= values.length
}

/** The row near the top, under whichever delimiter, that names the most columns that Mob knows. */
export const findHeader = (text: string): Header | undefined => {
  let best: Header | undefined
  let bestScore = 0
  for (const delimiter of DELIMITERS) {
    const rows = [...Iterable.take(rowsOf(text.slice(0, SEARCHED_CHARACTERS), delimiter), 2 * SEARCHED_ROWS)]
    for (const { position, cells = [] } of rows.slice(0, SEARCHED_ROWS)) {
      if (isData(cells) || isMarkup(cells)) continue
      const columns = columnsFor(cells)
      const score = columns.filter(isKnown).length
      if (score <= bestScore || !columns.some(identifies) || isProse(cells, columns)) continue
      const isWeak = score === 1 || position > 1
      if (isWeak && !hasPeopleBelow(columns, rows.slice(position))) continue
      best = { delimiter, position, headings: cells.map((cell) => cell.trim()), columns }
      bestScore = score
      // Google's groups have "Mobile" and "Home" as values, so no row below a full header may outscore it.
      if (score >= 3) break
    }
  }
  return best
}

/** A column called Name may as well list skills or wines. A second column of a person's tells. */
export const surelyListsPeople = ({ columns }: Header): boolean =>
  columns.some(holdsName) &&
  columns.some(
    (column) =>
      holdsEmailOrPhone(column) ||
      ((column.is === "field" || column.is === "restOfName") && /^(last_name|birthday)$/.test(column.field)) ||
      (column.is === "part" && /^(birthday|address)$/.test(column.group))
  )
