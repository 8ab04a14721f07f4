import * as Iterable from "effect/Iterable"
import { type Column, holdsEmailOrPhone, holdsName, identifies } from "./column.ts"
import { columnsFor } from "./columns.ts"
import type { Headed } from "./row-card.ts"
import { type Row, rowsOf } from "./rows.ts"
import { keyOf, meaningOf } from "./vocabulary/lookup.ts"

export interface Header extends Headed, Row {
  readonly delimiter: string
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

/** A form has its other headings under "Name". One alone may be a name, as Nick is. */
const isForm = (values: ReadonlyArray<string>) => {
  const columns = columnsFor([...new Set(values)]).filter((column) => isKnown(column) && !holdsName(column))
  return columns.length > 1 && columns.length * 2 >= values.length && columns.some(holdsEmailOrPhone)
}

const hasPeopleBelow = ({ columns, position }: Header, rows: ReadonlyArray<Row>) => {
  const hasName = columns.some(holdsName)
  const index = columns.findIndex(hasName ? holdsName : identifies)
  const values = rows.slice(position).flatMap(({ cells }) => cells?.[index]?.trim().slice(0, 200) || [])
  if (values.length === 0) return position === 1 || columns.filter(isKnown).length > 1
  // A sheet that has been pasted over has formulas in it, and those are kept as text.
  const isOdd = (value: string) => (hasName ? !/^'?=/.test(value) && NO_ONES.test(value) : !/[@\p{Nd}]/u.test(value))
  return values.filter(isOdd).length * 2 <= values.length && !isForm(values)
}

/** Code lists fields inside a bracket that an earlier line opens. */
const opensBlock = (cells: ReadonlyArray<string>) => /[\w=] ?[([{]$/.test(cells.join("").trimEnd())

const headerAt = ({ position, end, cells = [] }: Row, delimiter: string): Header => ({
  position,
  end,
  delimiter,
  headings: cells.map((cell) => cell.trim()),
  columns: columnsFor(cells)
})

/** The row near the top, under whichever delimiter, that names the most columns that Mob knows. */
export const findHeader = (text: string): Header | undefined => {
  let best: Header | undefined
  let bestScore = 0
  for (const delimiter of DELIMITERS) {
    const rows = [...Iterable.take(rowsOf(text.slice(0, SEARCHED_CHARACTERS), delimiter), 2 * SEARCHED_ROWS)]
    for (const row of rows.slice(0, SEARCHED_ROWS)) {
      const { position, cells = [] } = row
      if (opensBlock(cells)) break
      if (isData(cells) || isMarkup(cells)) continue
      const header = headerAt(row, delimiter)
      const { columns } = header
      const score = columns.filter(isKnown).length
      if (score <= bestScore || !columns.some(identifies) || isProse(cells, columns)) continue
      const isWeak = score === 1 || position > 1
      if (isWeak && !hasPeopleBelow(header, rows)) continue
      best = header
      bestScore = score
      // Google's groups have "Mobile" and "Home" as values, so no row below a full header may outscore it.
      if (score >= 3) break
    }
  }
  return best
}

/** A row further down that heads another table, as when two lists are pasted into one sheet. */
export const laterHeader = (row: Row, delimiter: string): Header | undefined => {
  const { cells = [] } = row
  // This is asked of every row, so the cheap signs come first.
  if (cells.length < 2 || cells.some((cell) => /@|\d{3}/.test(cell))) return undefined
  if (!cells.slice(0, 4).some((cell) => meaningOf(keyOf(cell)))) return undefined
  const header = headerAt(row, delimiter)
  return header.columns.some(holdsName) && header.columns.some(holdsEmailOrPhone) ? header : undefined
}

const OF_THINGS = /^(price|unitprice|cost|quantity|qty|sku|stock|version|isbn|calories|population|path)$/
const FEWEST_WORDS = 3

/** Whether only a bare "Name" speaks for people, against headings such as Price or a column of words in small letters. */
export const listsThings = (text: string, header: Header): boolean => {
  const keys = header.headings.map(keyOf)
  const index = keys.findIndex((key) => meaningOf(key) === "name")
  if (index < 0 || header.columns.some((column, at) => at !== index && isKnown(column))) return false
  const rows = Iterable.take(rowsOf(text.slice(0, SEARCHED_CHARACTERS), header.delimiter, header), SEARCHED_ROWS)
  const values = [...rows].flatMap(({ cells }) => cells?.[index]?.trim() || [])
  const areWords = values.length >= FEWEST_WORDS && values.every((value) => /^(?=[a-z])[\p{Ll}\d_.-]+$/u.test(value))
  return areWords || keys.some((key) => OF_THINGS.test(key))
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
