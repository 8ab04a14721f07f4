import * as Effect from "effect/Effect"
import { Photo } from "../../../domain/records/photo.ts"
import { CrmDatabase } from "../../database.ts"
import { imageStore } from "../store/images.ts"
import { editRows } from "./edit-rows.ts"

/**
 * An image that was replaced or removed stays for as long as the history can bring it back. Gives the work that erases
 * the others, to be done whenever edits have been dropped.
 */
export const oldImageEraser = Effect.map(Effect.all([CrmDatabase, imageStore, editRows]), ([{ sql }, images, rows]) =>
  Effect.gen(function* () {
    const unused = yield* images.unused
    if (unused.length === 0) return
    const edits = yield* rows.select(sql`e.kind = ${Photo.name} AND e.old_values IS NOT NULL`)
    const remembered = new Set(edits.map(({ before }) => before.digest))
    for (const digest of unused) if (!remembered.has(digest)) yield* images.erase(digest)
  })
)
