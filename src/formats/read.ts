import * as Either from "effect/Either"
import { InvalidInput, quote } from "../domain/errors.ts"
import type { Book, Reading } from "./book.ts"
import { readCsv } from "./csv/read.ts"
import { fromCharset, narrowed } from "./encoding/charsets.ts"
import { Decoder } from "./encoding/decoder.ts"
import { textOutsideHeap } from "./encoding/long-text.ts"
import { withoutFiles } from "./json/files.ts"
import { readJson } from "./json/read.ts"
import { readLdif } from "./ldif/read.ts"
import { isMarkdownTable, readMarkdown } from "./markdown.ts"
import { otherBinary, otherPackage, otherText } from "./other-files.ts"
import { readArchive } from "./packed/archive.ts"
import { WORKBOOK } from "./packed/workbook.ts"
import { readWorkbook } from "./packed/xlsx.ts"
import { Allowance, openZip } from "./packed/zip.ts"
import { NoContactList, WHAT_TO_SEND } from "./parts.ts"
import { readVcards } from "./vcard/read.ts"

/** Notion packs its export twice. */
const DEEPEST_ARCHIVE = 2

const headOf = (bytes: Buffer) => bytes.toString("latin1", 0, 8192)

/** Text that is copied from a chat comes in a Markdown fence, perhaps between a few words. */
const unfenced = (bytes: Buffer, { remarks }: Book) => {
  const [opening, before = ""] = /^((?:[^"{]{0,500}?\n)??)```\w*\r?\n/.exec(bytes.toString("latin1", 0, 600)) ?? []
  if (opening === undefined || /BEGIN:|\|/i.test(before)) return bytes
  const closing = bytes.lastIndexOf("\n```")
  const after = closing >= opening.length && closing > bytes.length - 600 ? bytes.toString("latin1", closing + 4) : '"'
  const isClosed = !after.includes('"')
  if (before !== "" && !isClosed) return bytes
  if (`${before}${isClosed ? after : ""}`.trim()) remarks.warn("The text around the fenced block was left out.")
  return bytes.subarray(opening.length, isClosed ? closing : undefined)
}

/** A cell of a sheet may quote a card or an entry, but only after a quotation mark. */
const hasLine = (head: string, pattern: RegExp) => {
  const first = head.search(pattern)
  return first >= 0 && !/[,;\t]"/.test(head.slice(0, first))
}

const readText = function* (file: Buffer, book: Book, isWary: boolean): Reading {
  const { encoding } = book.options
  const bytes = unfenced(yield* narrowed(file, encoding), book)
  const head = headOf(bytes)
  const mistake = otherText(head)
  if (mistake) return mistake

  const isJson = /^(?:\s*\/\/.*\r?\n)?\s*(\{|\[\s*[[{\]"\d])/.test(head)
  if (!isJson && hasLine(head, /^[ \t]*BEGIN[ \t]*:[ \t]*VCARD/im)) return yield* readVcards(bytes, book)
  if ((head.match(/[^\P{Cc}\s\x80-\x9f]/gu)?.length ?? 0) > 2 + head.length / 50) {
    return new NoContactList({ message: `This is not a text file. ${WHAT_TO_SEND}` })
  }
  if (!isJson && hasLine(head, /^(dn:(:| *[\w-]+=)|objectclass:)/im)) return yield* readLdif(bytes, book)

  const decoder = new Decoder(book.remarks, encoding)
  const json = isJson ? yield* withoutFiles(bytes) : undefined
  const content = yield* decoder.toUtf8(json?.document ?? bytes)
  const { refusal } = decoder
  if (refusal) return refusal
  if (json) return yield* readJson(content, book, json.files)
  const text = yield* textOutsideHeap(content)
  return yield* (isMarkdownTable(text) ? readMarkdown : readCsv)(text, book, isWary)
}

const readAny = function* (bytes: Buffer, book: Book, allowance: Allowance, depth: number, isWary: boolean): Reading {
  const head = headOf(bytes)
  if (!/^PK\p{Cc}{2}/u.test(head)) return otherBinary(head) ?? (yield* readText(bytes, book, isWary))
  const opened = openZip(bytes, allowance)
  if (Either.isLeft(opened)) return opened.left
  const zip = opened.right
  if (zip.has(WORKBOOK)) return yield* readWorkbook(zip, book, allowance, isWary)
  if (depth === DEEPEST_ARCHIVE) return new NoContactList({ message: "The ZIP archive is packed too deep. Unpack it." })
  const readMember = (member: Buffer, isWary: boolean) => readAny(member, book, allowance, depth + 1, isWary)
  return otherPackage([...zip.keys()].join("\n")) ?? (yield* readArchive(zip, book, { allowance, isWary, readMember }))
}

/** Reads a file of any format that Mob knows, which it tells from the content. */
export const readFile = function* (file: Uint8Array, book: Book): Reading {
  const { encoding } = book.options
  if (encoding !== undefined && fromCharset(Buffer.alloc(0), encoding) === undefined) {
    return new InvalidInput({
      message: `There is no encoding ${quote(encoding)}. Name one such as windows-1251, shift_jis or gb18030.`
    })
  }
  return yield* readAny(Buffer.from(file.buffer, file.byteOffset, file.byteLength), book, new Allowance(), 0, false)
}
