/** Tables drawn with bars, as Markdown and database shells print them. They are read as sheets. */
import { InvalidInput } from "../domain/errors.ts"
import { type Book, JUST_BEGUN, type Reading } from "./book.ts"
import { findHeader } from "./csv/header.ts"
import { readCsv } from "./csv/read.ts"
import { csvLine, MOST_CELLS } from "./csv/rows.ts"
import { LongText } from "./encoding/long-text.ts"
import { MOST_RECORD_BYTES, MOST_RECORDS, TOO_LONG, TOO_MANY } from "./limits.ts"
import { readParts } from "./parts.ts"

const MOST_TABLES = 200
const LINE = /([^\r\n]*)(?:\r{1,2}\n|\r|\n|$)/g

const isRule = (line: string) => /^[-=:|+ \t]+$/.test(line) && /[-=]/.test(line) && /[|+]/.test(line)

const plainText = (cell: string) =>
  cell
    .trim()
    .replace(/<br ?\/?>/gi, "\n")
    .replace(/\[([^[\]]{0,500})\]\(([^\s()]{1,2000})\)/g, (_, text: string, target: string) =>
      /^(mailto|tel):/i.test(target) || target.includes(text)
        ? target.replace(/^(mailto|tel):/i, "")
        : `${text} (${target})`
    )
    .replace(/^<([^\s<>]+)>$/, "$1")
    .replace(/(\*\*|`)([^*`]+)\1/g, "$2")
    .replace(/^([*_]{1,2})([^*_]+)\1$/, "$2")
    .replace(/\\([!-/:-@[-`{-~])/g, "$1")

const rowFrom = (line: string) =>
  csvLine(
    line
      .trim()
      .replace(/^\||(?<!\\)\|$/g, "")
      .split(/(?<!\\)\|/, MOST_CELLS + 1)
      .map(plainText)
  )

/** Whether a table begins near the top, and not in a cell of some ordinary sheet. */
export const isMarkdownTable = (text: string): boolean => {
  const lines = text.slice(0, 1 << 16).split(/\r\n|\r|\n/)
  const rule = lines.findIndex((line, index) => isRule(line) && lines[index - 1]?.includes("|"))
  const above = lines.slice(0, Math.max(0, rule - 1)).join("\n")
  return rule > 0 && !(above.includes('"') && findHeader(above))
}

export const readMarkdown = function* (text: string, book: Book, isWary: boolean): Reading {
  const tables: Array<LongText> = []
  let open: LongText | undefined
  let previous = ""
  let [count, rows, outside] = [0, 0, 0]
  for (const [, line = ""] of text.matchAll(LINE)) {
    if (line.length > MOST_RECORD_BYTES) return new InvalidInput({ message: `Line ${count + 1} ${TOO_LONG}` })
    if (rows > MOST_RECORDS) return new InvalidInput({ message: TOO_MANY })
    if (isRule(line)) {
      if (open === undefined && previous.includes("|") && tables.length < MOST_TABLES) {
        tables.push((open = new LongText()))
        open.append(rowFrom(previous))
      }
    } else if (open && line.includes("|")) {
      open.append(rowFrom(line))
      rows++
    } else {
      open = undefined
      if (line.trim() !== "") outside++
    }
    previous = line
    count++
    yield JUST_BEGUN
  }
  book.remarks.tally("Lines outside any table, which were left out", outside - tables.length)
  const parts = tables.map((table, index) => ({
    name: `Table ${index + 1}`,
    *read(isWary: boolean): Reading {
      return yield* readCsv(yield* table.whole(), book, isWary)
    }
  }))
  const refusal = yield* readParts(parts, book, isWary)
  book.format = "markdown"
  return refusal
}
