import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { hash } from "node:crypto"
import { InvalidInput, LimitExceeded } from "../errors.ts"
import { Label } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"

/** A contact has at most one. It names its image by a digest, so that no row, edit or result ever holds the bytes. */
export const Photo = defineKind({
  name: "photo",
  table: "photos",
  id: idOf("PhotoId"),
  fields: Schema.Struct({ ...belongsToContact, digest: Label })
})

export const MOST_PHOTO_BYTES = 10 * 1024 * 1024

/** How each kind of image begins. SVG is none of them: it can hold scripts. */
const SIGNATURES = [
  ["image/jpeg", /^ffd8ff/],
  ["image/png", /^89504e470d0a1a0a/],
  ["image/webp", /^52494646.{8}57454250/],
  ["image/gif", /^474946383[79]61/]
] as const

type ImageType = (typeof SIGNATURES)[number][0]

export interface Image {
  readonly type: ImageType
  readonly bytes: Buffer
  /** The SHA-256 of the bytes, in hexadecimal. */
  readonly digest: string
}

export const imageTypeOf = (bytes: Buffer): ImageType | undefined => {
  const head = bytes.toString("hex", 0, 12)
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0]
}

export const photoTooLarge = () => new LimitExceeded({ message: "The photo is past the limit of 10 MiB." })

/** Judges by the content alone, whatever a name or a header claims. */
export const imageFrom = (content: Uint8Array): Either.Either<Image, InvalidInput | LimitExceeded> => {
  if (content.length > MOST_PHOTO_BYTES) return Either.left(photoTooLarge())
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength)
  const type = imageTypeOf(bytes)
  return type === undefined
    ? Either.left(new InvalidInput({ message: "The photo is not a JPEG, PNG, WebP or GIF image." }))
    : Either.right({ type, bytes, digest: hash("sha256", bytes) })
}

/** A `portrait` is for one person's page, a `face` for a list, and a `speck` for one of a crowd. */
export type ThumbnailSize = "portrait" | "face" | "speck"

/** Small square images, as `data:` URIs. An image that cannot be decoded has none. */
export type Thumbnails = { readonly [Size in ThumbnailSize]?: string }
