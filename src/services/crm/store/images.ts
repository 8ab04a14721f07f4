import * as Effect from "effect/Effect"
import { type Image, imageTypeOf } from "../../../domain/records/photo.ts"
import { CHUNK_BYTES, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"

const partsOf = ({ digest, bytes }: Image) =>
  Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, position) => ({
    digest,
    position,
    bytes: bytes.subarray(position * CHUNK_BYTES, (position + 1) * CHUNK_BYTES)
  }))

/** The bytes of photos, each kept once under its digest, in parts of a statement's worth. They never change. */
export const imageStore = Effect.map(CrmDatabase, ({ sql, all, run }) => ({
  put: Effect.fnUntraced(function* (images: ReadonlyArray<Image>) {
    yield* inChunks(
      images.flatMap(partsOf),
      (parts) => run(sql`INSERT INTO image_parts ${sql.insert(parts)} ON CONFLICT DO NOTHING`),
      ({ bytes }) => bytes.length
    )
  }),

  get: Effect.fnUntraced(function* (digest: string) {
    const parts = yield* all(sql<{ bytes: Uint8Array }>`
      SELECT bytes FROM image_parts WHERE digest = ${digest} ORDER BY position`)
    const bytes = Buffer.concat(parts.map((part) => part.bytes))
    const type = imageTypeOf(bytes)
    return type && ({ type, bytes, digest } satisfies Image)
  })
}))
