import { InvalidInput, quote } from "../../domain/errors.ts"
import type { Book, Reading } from "../book.ts"
import { addCard } from "../card-records.ts"
import { type DateOrder, orderShownBy, readFileDate } from "../dates.ts"
import { TOO_LONG, TOO_MANY_ITEMS } from "../limits.ts"
import { listed, NoContactList } from "../parts.ts"
import { type Column, holdsName } from "./column.ts"
import { dataRowsOf, footerIn } from "./data-rows.ts"
import { findHeader, type Header, listsThings, surelyListsPeople } from "./header.ts"
import { cardFromRow, listsTooMuch } from "./row-card.ts"
import { MOST_CELLS } from "./rows.ts"

const holdsDates = (column: Column) =>
  column.is === "anniversary" ||
  column.is === "connection" ||
  (column.is === "field" && /birthday|_date$/.test(column.field)) ||
  (column.is === "part" && column.group === "event" && column.part === "value") ||
  (column.is === "part" && column.part === "day")

/** For each column of dates, the orders that its values prove and the first value that reads both ways. */
interface Evidence {
  readonly proven: Set<DateOrder>
  doubt?: { readonly position: number; readonly cell: string }
}

const gatherEvidence = function* (text: string, header: Header): Generator<number, Map<number, Evidence>> {
  const evidence = new Map<number, Evidence>()
  for (const [index, column] of header.columns.entries())
    if (holdsDates(column)) evidence.set(index, { proven: new Set() })
  for (const { position, cells, end } of evidence.size > 0 ? dataRowsOf(text, header) : []) {
    for (const [index, found] of evidence) {
      const cell = cells?.[index] ?? ""
      const order = orderShownBy(cell)
      if (order === "either") found.doubt ??= { position, cell }
      else if (order) found.proven.add(order)
    }
    yield end / text.length / 4
  }
  return evidence
}

const only = <A>(options: ReadonlySet<A>) => (options.size === 1 ? [...options][0] : undefined)

/** "Birthday (dd/mm/yyyy)". */
const orderNamedIn = (heading: string): DateOrder | undefined =>
  /\((dd?|tt|jj)\Wmm?\b/i.test(heading) ? "dmy" : /\(mm?\Wdd?\b/i.test(heading) ? "mdy" : undefined

const NO_PEOPLE =
  "This has a column called Name, but seems to list words or things and not people. If they are people, change that heading to Full Name."

const NO_HEADER =
  "This is not a contact list that Mob can read: it is not vCard, LDIF, JSON or a Markdown table, and no row near the top has a heading such as Name, First Name, Email or Phone."

const holdsFirstName = (column: Column) => holdsName(column) && (column.is !== "field" || column.field === "first_name")

const warnIfNameless = ({ columns, headings }: Header, { remarks }: Book) => {
  const unknown = headings
    .slice(0, headings.findLastIndex(Boolean) + 1)
    .flatMap((heading, index) => (columns[index]?.is === "custom" ? heading || `Column ${index + 1}` : []))
  if (columns.some(holdsFirstName) || unknown.length === 0) return
  const [name, instead] = columns.some(holdsName)
    ? ["first name", "the rest of their name"]
    : ["name", "their company, email or phone"]
  remarks.warn(
    `No heading is one that Mob knows for a ${name}, so people are named by ${instead}. If names are under one of ${listed(unknown)}, undo, change that heading to Name, and import again.`
  )
}

/** Gives the header of the next table, if one follows. */
const readTable = function* (
  text: string,
  header: Header,
  book: Book
): Generator<number, Header | InvalidInput | undefined> {
  const { now, dateOrder } = book.options
  warnIfNameless(header, book)
  const evidence = yield* gatherEvidence(text, header)
  const provenAnywhere = new Set([...evidence.values()].flatMap(({ proven }) => [...proven]))
  const orders = new Map<number, DateOrder>()
  for (const [index, { proven, doubt }] of evidence) {
    if (doubt === undefined) continue
    const heading = quote(header.headings[index] ?? "")
    const order = dateOrder ?? (proven.size > 0 ? only(proven) : (orderNamedIn(heading) ?? only(provenAnywhere)))
    if (order === undefined) {
      const dateInDoubt = `${heading} in row ${doubt.position} is ${quote(doubt.cell)}, and the column does not tell whether the day or the month comes first.`
      return new InvalidInput({
        message: `${dateInDoubt} Import again with date_order (--date-order on the command line) set to dmy or mdy.`,
        dateInDoubt
      })
    }
    if ([...proven].some((other) => other !== order))
      book.remarks.warn(`Some dates in ${heading} cannot be ${order}, and were read the other way.`)
    orders.set(index, order)
  }

  for (const { position, cells, isTooLong, end, next } of dataRowsOf(text, header)) {
    const footer = cells && footerIn(cells)
    if (isTooLong) book.remarks.skip(position, `The row ${TOO_LONG}`)
    else if (cells === undefined) book.remarks.skip(position, "A quotation mark in this row is never closed.")
    else if (footer) book.remarks.skip(position, `The row is a ${footer}, not a person.`)
    else if (cells.length > MOST_CELLS) book.remarks.skip(position, `The row has more than ${MOST_CELLS} cells.`)
    else if (listsTooMuch(header, cells)) book.remarks.skip(position, `The row ${TOO_MANY_ITEMS}`)
    else if (cells.length > 0) {
      if (cells.slice(header.columns.length).some(Boolean)) {
        book.remarks.warn(`Row ${position} has more cells than the header. The extra ones are kept as custom fields.`)
      }
      const rounded = cells.find(
        (cell, index) => header.columns[index]?.is !== "custom" && /^\d[.,]\d+E\+\d+$/i.test(cell)
      )
      if (rounded)
        book.remarks.warn(`Row ${position} has ${quote(rounded)}, a long number that a spreadsheet has rounded.`)
      const dated = cells.map(
        (cell, index) => (orders.has(index) && readFileDate(cell, now.today, orders.get(index))) || cell
      )
      const content = cells.flatMap((cell, index) => (cell === "" ? [] : [header.headings[index], cell]))
      addCard(book, position, cardFromRow(header, dated), JSON.stringify(content))
    }
    yield (1 + (3 * end) / text.length) / 4
    if (next) return next
  }
}

export const readCsv = function* (text: string, book: Book, isWary = false): Reading {
  const header = findHeader(text)
  if (header === undefined || (isWary && !surelyListsPeople(header))) return new NoContactList({ message: NO_HEADER })
  if (listsThings(text, header)) return new NoContactList({ message: NO_PEOPLE })
  book.format = "csv"
  let next: Header | InvalidInput | undefined = header
  while (next !== undefined && !(next instanceof InvalidInput)) next = yield* readTable(text, next, book)
  return next
}
