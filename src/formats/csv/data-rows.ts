/** The rows of a sheet that are under one header. */
import { plainLines } from "../card.ts"
import { restore } from "./formulas.ts"
import { type Header, laterHeader } from "./header.ts"
import { type Row, rowsOf } from "./rows.ts"

interface DataRow extends Row {
  /** The last row has this when it heads another table. */
  readonly next?: Header
}

const isRule = (cells: ReadonlyArray<string>) => cells.every((cell) => /^([-=_:+|*~ ]{3,})?$/.test(cell))

/** An empty row, a rule, or a header, has no cells. */
export const dataRowsOf = function* (text: string, header: Header): Generator<DataRow> {
  for (const row of rowsOf(text, header.delimiter, header)) {
    const cells = row.cells?.map((cell) => (cell === "" ? cell : plainLines(restore(cell.trim()))))
    const saysNothing = (cells && isRule(cells)) || cells?.every((cell, index) => cell === header.headings[index])
    const next = saysNothing ? undefined : laterHeader(row, header.delimiter)
    yield { ...row, cells: saysNothing || next ? [] : cells, next }
    if (next) return
  }
}

const TOTAL = /^((grand |sub)?total|sum|summe|gesamt|итого|合計):?$|^\(\d+ rows?\)$/i
const FOOTNOTE =
  /^(#+|\/\/) |^©|^(copyright|confidential information)\b|^(exported|generated|printed) (on|by|at|from)\b|^page \d+ of \d+$/i

/** Reports end in rows that sum up or sign the list. */
export const footerIn = (cells: ReadonlyArray<string>): "total" | "footnote" | undefined => {
  const [label = "", ...rest] = cells.filter(Boolean)
  if (TOTAL.test(label) && rest.every((cell) => /^[\d.,]+$/.test(cell))) return "total"
  return FOOTNOTE.test(label) && !rest.some((cell) => /@|\d{3}\D?\d{3}/.test(cell)) ? "footnote" : undefined
}
