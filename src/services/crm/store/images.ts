import * as Effect from "effect/Effect"
import { type Image, imageTypeOf } from "../../../domain/records/photo.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { forgetThumbnails } from "../../thumbnails/thumbnails.ts"

/** A statement's worth. Only an image's last part is shorter, which is how a reader knows its end: never change it. */
const PART_BYTES = 256 * 1024

const partsOf = ({ digest, bytes }: Image) =>
  Array.from({ length: Math.ceil(bytes.length / PART_BYTES) }, (_, position) => ({
    digest,
    position,
    bytes: bytes.subarray(position * PART_BYTES, (position + 1) * PART_BYTES)
  }))

/** The bytes of photos, each kept once under its digest. They never change. */
export const imageStore = Effect.map(CrmDatabase, ({ sql, all, first, run }) => ({
  put: (images: ReadonlyArray<Image>) =>
    Effect.asVoid(
      inChunks(
        images.flatMap(partsOf),
        (parts) => run(sql`INSERT INTO image_parts ${sql.insert(parts)} ON CONFLICT DO NOTHING`),
        ({ bytes }) => bytes.length
      )
    ),

  get: Effect.fnUntraced(function* (digest: string) {
    const parts: Array<Uint8Array> = []
    do {
      const part = yield* first(sql<{ bytes: Uint8Array }>`
        SELECT bytes FROM image_parts WHERE digest = ${digest} AND position = ${parts.length}`)
      parts.push(part?.bytes ?? new Uint8Array())
    } while (parts.at(-1)?.length === PART_BYTES)
    const bytes = Buffer.concat(parts)
    const type = imageTypeOf(bytes)
    return type && ({ type, bytes, digest } satisfies Image)
  }),

  /** The digests of those that are nobody's photo. */
  unused: Effect.suspend(() =>
    Effect.map(
      all(sql<{ digest: string }>`
        SELECT digest FROM image_parts i WHERE position = 0 AND NOT EXISTS (SELECT 1 FROM photos p WHERE p.digest = i.digest)`),
      (rows) => rows.map(({ digest }) => digest)
    )
  ),

  erase: (digest: string) =>
    Effect.map(run(sql`DELETE FROM image_parts WHERE digest = ${digest}`), () => forgetThumbnails(digest))
}))
