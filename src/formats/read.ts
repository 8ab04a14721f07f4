import { InvalidInput, quote } from "../domain/errors.ts"
import type { Book, Reading } from "./book.ts"
import { readCsv } from "./csv/read.ts"
import { fromCharset, narrowed } from "./encoding/charsets.ts"
import { Decoder } from "./encoding/decoder.ts"
import { readJson } from "./json/read.ts"
import { withoutFiles } from "./monica/files.ts"
import { readVcards } from "./vcard/read.ts"

const WHAT_TO_SEND = "Send a vCard file, a CSV with a header row, or a JSON export from Mob or Monica."

const NOT_CONTACT_LISTS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^\s*$/, `The file is empty. ${WHAT_TO_SEND}`],
  [/^PK\p{Cc}{2}/u, "This is a ZIP archive or an Excel workbook. Unpack it, or save the sheet as CSV."],
  [/^\xd0\xcf/, "This is an Office document. Save the sheet as CSV."],
  [/^%PDF/, `This is a PDF. ${WHAT_TO_SEND}`],
  [/^\s*BEGIN:VCALENDAR/i, `This is a calendar, not a contact list. ${WHAT_TO_SEND}`],
  [/^\s*<[?!a-z]/i, `This is HTML or XML, not a contact list. ${WHAT_TO_SEND}`]
]

const refuse = (message: string) => new InvalidInput({ message })

/** Text that is copied from a chat comes in a Markdown fence. */
const unfenced = (bytes: Buffer) => {
  const opening = /^```\w*\r?\n/.exec(bytes.toString("latin1", 0, 20))?.[0].length
  if (opening === undefined) return bytes
  const closing = bytes.lastIndexOf("\n```")
  return bytes.subarray(opening, closing > bytes.length - 12 ? closing : undefined)
}

/** Reads a file of any format that Mob knows, which it tells from the content. */
export const readFile = function* (file: Uint8Array, book: Book): Reading {
  const { encoding } = book.options
  if (encoding !== undefined && fromCharset(Buffer.alloc(0), encoding) === undefined) {
    return refuse(`There is no encoding ${quote(encoding)}. Name one such as windows-1251, shift_jis or gb18030.`)
  }
  const bytes = unfenced(yield* narrowed(Buffer.from(file.buffer, file.byteOffset, file.byteLength), encoding))
  const head = bytes.toString("latin1", 0, 8192)
  const mistake = NOT_CONTACT_LISTS.find(([pattern]) => pattern.test(head))
  if (mistake) return refuse(mistake[1])

  const isJson = /^(?:\s*\/\/.*\r?\n)?\s*(\{|\[\s*[[{\]"\d])/.test(head)
  // A cell of a sheet may quote a card, but only after a quotation mark.
  const firstCard = head.search(/^[ \t]*BEGIN[ \t]*:[ \t]*VCARD/im)
  if (!isJson && firstCard >= 0 && !/[,;\t]"/.test(head.slice(0, firstCard))) return yield* readVcards(bytes, book)
  if ((head.match(/[^\P{Cc}\s\x80-\x9f]/gu)?.length ?? 0) > 2 + head.length / 50) {
    return refuse(`This is not a text file. ${WHAT_TO_SEND}`)
  }

  const decoder = new Decoder(book.remarks, encoding)
  const content = yield* decoder.toUtf8(isJson ? withoutFiles(bytes) : bytes)
  const { refusal } = decoder
  if (refusal) return refusal
  const text = content.toString()
  yield 0
  return yield* isJson ? readJson(text, book) : readCsv(text, book)
}
