import * as Either from "effect/Either"
import { InvalidInput } from "../../domain/errors.ts"
import type { Book, Reading } from "../book.ts"
import { readMonica } from "../monica/read.ts"
import { readEarlierMob } from "./earlier-mob.ts"
import { readMob } from "./mob.ts"
import { objectIn } from "./values.ts"

const DEEPEST = 64

/** Anything deeper is no export, and would overflow the stack of whatever walked it. */
const isTooDeep = (value: unknown, depth = 0): boolean =>
  typeof value === "object" &&
  value !== null &&
  (depth > DEEPEST || Object.values(value).some((inner) => isTooDeep(inner, depth + 1)))

const lineOf = (text: string, error: unknown) => {
  const [, position] = /position (\d+)/.exec(String(error)) ?? []
  return position === undefined ? "" : ` at line ${text.slice(0, Number(position)).replace(/[^\n]+/g, "").length + 1}`
}

export const readJson = function* (text: string, book: Book): Reading {
  const parsed = Either.try((): unknown => JSON.parse(text))
  // The parser's own message quotes the file, which may hold a secret.
  if (Either.isLeft(parsed)) {
    return new InvalidInput({
      message: `The file is not valid JSON${lineOf(text, parsed.left)}. It may be cut off, edited or saved in another encoding; export it again.`
    })
  }
  yield 0
  const document = isTooDeep(parsed.right) ? {} : objectIn(parsed.right)
  if (document.format_version !== undefined) return yield* readMob(document, book)
  if (objectIn(document.account).data !== undefined) return yield* readMonica(document, book)
  if (document.version !== undefined && Array.isArray(document.contacts)) return yield* readEarlierMob(document, book)
  return new InvalidInput({
    message: "This JSON is not an export of Mob or Monica. From any other app, send vCard or CSV."
  })
}
