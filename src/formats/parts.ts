/** Files that hold several things: an archive's members, a workbook's sheets, a page's tables. */
import { InvalidInput, quote } from "../domain/errors.ts"
import type { Book, Reading } from "./book.ts"

export const WHAT_TO_SEND =
  "Send a vCard file, a CSV or .xlsx sheet with a header row, LDIF, or a JSON export from Mob or Monica."

/** The refusal of something that is whole, but no list of people. Among other parts, it is only left out. */
export class NoContactList extends InvalidInput {}

export interface Part {
  readonly name: string
  /** When it is wary, a sheet that may list something other than people is no contact list. */
  readonly read: (isWary: boolean) => Reading
}

const MOST_NAMED = 8

export const listed = (names: ReadonlyArray<string>): string =>
  names.slice(0, MOST_NAMED).map(quote).join(", ") +
  (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "")

/** A reading whose progress is one share of a larger one's. Its long steps stay at 0. */
const asShare = function* (reading: Reading, index: number, count: number): Reading {
  for (;;) {
    const step = reading.next()
    if (step.done) return step.value
    yield step.value && (index + step.value) / count
  }
}

const naming = (name: string, { message, dateInDoubt, encodingInDoubt }: InvalidInput) => {
  const within = (text: string) => `In ${quote(name)}: ${text}`
  return new InvalidInput({
    message: within(message),
    dateInDoubt: dateInDoubt && within(dateInDoubt),
    encodingInDoubt: encodingInDoubt && { ...encodingInDoubt, problem: within(encodingInDoubt.problem) }
  })
}

/** Reads the parts that surely list people or, where none does, those that may. It names the others in a warning. */
export const readParts = function* (parts: ReadonlyArray<Part>, book: Book, isWary: boolean): Reading {
  const { remarks } = book
  const [only] = parts
  if (only && parts.length === 1) return yield* only.read(isWary)
  const outer = remarks.within
  for (const wariness of isWary ? [true] : [true, false]) {
    const leftOut: Array<string> = []
    for (const [index, { name, read }] of parts.entries()) {
      remarks.within = `${outer}In ${quote(name)}: `
      const refusal = yield* asShare(read(wariness), index, parts.length)
      remarks.within = outer
      if (refusal instanceof NoContactList) leftOut.push(name)
      else if (refusal) return naming(name, refusal)
    }
    if (leftOut.length === parts.length) continue
    if (leftOut.length > 0) remarks.warn(`Left out, because Mob sees no list of people there: ${listed(leftOut)}.`)
    return
  }
  const names = listed(parts.map(({ name }) => name))
  return new NoContactList({
    message: `No row near the top has a heading such as Name, Email or Phone, in any of ${names}. ${WHAT_TO_SEND}`
  })
}
