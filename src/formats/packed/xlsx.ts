/** Reads each sheet of an .xlsx workbook as the CSV that it would be. */
import { InvalidInput } from "../../domain/errors.ts"
import type { Book, Reading } from "../book.ts"
import { readCsv } from "../csv/read.ts"
import { csvLine, MOST_CELLS } from "../csv/rows.ts"
import { LongText } from "../encoding/long-text.ts"
import { listed, NoContactList, readParts } from "../parts.ts"
import { shown } from "./number-formats.ts"
import { isCellText, openWorkbook, unescaped, type Workbook } from "./workbook.ts"
import { type Attributes, walk } from "./xml.ts"
import { type Allowance, damaged, type Member, type Zip } from "./zip.ts"

const MOST_ROWS = 1_048_576
const MOST_SHEETS = 200

/** `C7` is in column 2. */
const columnOf = (reference = "") =>
  Array.from(/^[A-Z]{1,3}/.exec(reference)?.[0] ?? "").reduce(
    (sum, letter) => sum * 26 + letter.charCodeAt(0) - 64,
    0
  ) - 1

const valueOf = ({ t: type = "n", s: style = "0" }: Attributes, stored: string, workbook: Workbook) => {
  if (stored === "" || type === "e") return ""
  // Some writers give an empty text the number -1.
  if (type === "s") return stored === "-1" ? "" : workbook.strings[Number(stored)]
  if (type === "b") return stored === "1" ? "true" : "false"
  return type === "n" ? shown(stored, workbook.formats[Number(style)] ?? "", workbook.isFrom1904) : unescaped(stored)
}

/** Empty rows stay, so that positions are the sheet's own. */
const csvOf = function* (
  member: Member,
  workbook: Workbook,
  allowance: Allowance
): Generator<number, string | InvalidInput> {
  const lines = new LongText()
  let cells: Array<string> = []
  let cell: Attributes = {}
  let [stored, row, lastRow, column, length] = ["", 0, 0, -1, 0]
  let refusal: InvalidInput | undefined

  const endCell = () => {
    const value = valueOf(cell, stored, workbook)
    if (value === undefined || column >= MOST_CELLS) return (refusal = damaged())
    if (value === "") return
    while (cells.length < column) cells.push("")
    cells[column] = value
    // Any number of cells may show one shared string, so a small sheet can make a large text.
    length += value.length + 3
  }
  const endRow = () => {
    if (row > MOST_ROWS) refusal = damaged()
    refusal ??= allowance.refusalOf((length += cells.length))
    if (cells.length === 0 || refusal) return
    lines.append("\n".repeat(Math.max(0, row - lastRow - 1)) + csvLine(cells))
    lastRow = Math.max(row, lastRow + 1)
  }

  const failure = yield* walk(member, {
    open(name, attributes) {
      if (name === "row") [cells, column, row] = [[], -1, Number(attributes.r) || row + 1]
      if (name === "c")
        [cell, stored, column] = [attributes, "", columnOf(attributes.r) < 0 ? column + 1 : columnOf(attributes.r)]
    },
    text(text, path) {
      if (path.at(-1) === "v" || isCellText(path)) stored += text
    },
    close(name) {
      if (refusal) return
      if (name === "c") endCell()
      if (name === "row") endRow()
    },
    refusal: () => refusal
  })
  // The sheet's XML has been paid for, and is gone now.
  return failure ?? allowance.spend(Math.max(0, length - member.size)) ?? (yield* lines.whole())
}

export const readWorkbook = function* (zip: Zip, book: Book, allowance: Allowance, isWary: boolean): Reading {
  const workbook = yield* openWorkbook(zip, allowance)
  if (workbook instanceof InvalidInput) return workbook
  const visible = workbook.sheets.filter(({ isHidden }) => !isHidden)
  if (visible.length === 0) return new NoContactList({ message: "The Excel workbook has no sheet to read." })
  if (visible.length > MOST_SHEETS)
    return new InvalidInput({ message: `The workbook is past the limit of ${MOST_SHEETS} sheets.` })

  const parts = visible.map(({ name, member }) => ({
    name,
    *read(isWary: boolean): Reading {
      const text = member ? yield* csvOf(member, workbook, allowance) : damaged()
      return text instanceof InvalidInput ? text : yield* readCsv(text, book, isWary)
    }
  }))
  const refusal = yield* readParts(parts, book, isWary)
  if (refusal) return refusal

  book.format = "xlsx"
  const hidden = workbook.sheets.flatMap(({ name, isHidden }) => (isHidden ? name : []))
  if (hidden.length > 0) book.remarks.warn(`Hidden sheets were left out: ${listed(hidden)}.`)
  if ([...zip.keys()].some((path) => /^xl\/(comments|media\/)/.test(path))) {
    book.remarks.warn("The workbook's comments and pictures were left out.")
  }
}
