/** Photos as files hold them: in base64, bare or as a `data:` URI. */
import * as Either from "effect/Either"
import { Contact } from "../domain/records/contact.ts"
import { type Image, imageFrom, MOST_PHOTO_BYTES, Photo, photoTooLarge } from "../domain/records/photo.ts"
import type { Book, Origin } from "./book.ts"
import type { Values } from "./fit.ts"

/** Base64 adds a third, and no folding or escaping adds as much again. A longer text is refused unread. */
const MOST_TEXT_BYTES = 2 * MOST_PHOTO_BYTES
/** Reading one that is longer is a long step. */
const SHORT_TEXT_BYTES = 256 * 1024

const REFUSALS = {
  InvalidInput: "Photos left out, because they are not JPEG, PNG, WebP or GIF",
  LimitExceeded: "Photos left out, because they are past the limit of 10 MiB"
}
export const FURTHER_PHOTOS = "Further photos left out, because a contact has only one"
export const MISSING_PHOTOS = "Photos that the file names but does not hold"

/** A photo's text, still in the file. It is read only when it is wanted. */
export interface Embedded {
  readonly byteLength: number
  readonly text: () => string
}

export const embeddedText = (text: string): Embedded => ({ byteLength: text.length, text: () => text })

export const dataUriOf = ({ type, bytes }: Image): string => `data:${type};base64,${bytes.toString("base64")}`

/** Node's decoder passes over spaces and line breaks. */
export const imageIn = ({ byteLength, text }: Embedded): ReturnType<typeof imageFrom> =>
  byteLength > MOST_TEXT_BYTES
    ? Either.left(photoTooLarge())
    : imageFrom(Buffer.from(text().replace(/^[^,]{0,400},/, ""), "base64"))

/** Adds a photo to the book, or a remark on why not, and tells which. `values` has the `ref` of its contact. */
export const addPhoto = function* (
  book: Book,
  embedded: Embedded,
  values: Values,
  origin?: Origin
): Generator<number, boolean> {
  if (embedded.byteLength > SHORT_TEXT_BYTES) yield 0
  const read = imageIn(embedded)
  if (embedded.byteLength > SHORT_TEXT_BYTES) yield 0
  if (Either.isLeft(read)) {
    book.remarks.tally(REFUSALS[read.left._tag])
    return false
  }
  const { digest } = read.right
  const contact = book.listOf(Contact).get(String(values.contact_id))
  book.images.set(digest, read.right)
  book.addUnchecked(
    Photo,
    { ...values, digest },
    origin ?? { source: `${contact?.source ?? contact?.fingerprint} ${digest}` }
  )
  return true
}

/** Gives a contact the first of these that Mob takes. */
export const addFirstPhoto = function* (book: Book, contact_id: string, photos: ReadonlyArray<Embedded>) {
  for (const [index, photo] of photos.entries()) {
    if (yield* addPhoto(book, photo, { contact_id }))
      return book.remarks.tally(FURTHER_PHOTOS, photos.length - index - 1)
  }
}
