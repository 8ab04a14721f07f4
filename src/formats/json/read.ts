import { InvalidInput } from "../../domain/errors.ts"
import type { Book, Reading } from "../book.ts"
import { readMonica } from "../monica/read.ts"
import { readEarlierMob } from "./earlier-mob.ts"
import type { Files } from "./files.ts"
import { isTable } from "./long-list.ts"
import { readMob } from "./mob.ts"
import { noExport, parseJson } from "./parse.ts"
import { objectIn } from "./values.ts"

export const readJson = function* (bytes: Buffer, book: Book, files: Files): Reading {
  const parsed = yield* parseJson(bytes)
  if (parsed instanceof InvalidInput) return parsed
  const document = objectIn(parsed)
  if (document.format_version !== undefined) return yield* readMob(document, book, files)
  if (objectIn(document.account).data !== undefined) return yield* readMonica(document, book, files)
  if (document.version !== undefined && isTable(document.contacts)) return yield* readEarlierMob(document, book)
  return noExport()
}
