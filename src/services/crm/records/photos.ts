import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { imageFrom, Photo, type ThumbnailSize } from "../../../domain/records/photo.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { imageStore } from "../store/images.ts"
import { storeOf } from "../store/store.ts"

const MOST_BYTES_AS_IT_IS = { portrait: 32_768, face: 4096 }

export class Photos extends Effect.Service<Photos>()("Photos", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const { table, create } = yield* storeOf(Photo)
    const contacts = yield* storeOf(Contact)
    const images = yield* imageStore

    const findAll = (contactIds: ReadonlyArray<string>) =>
      Effect.map(
        inChunks(new Set(contactIds), (ids) => table.select({ where: [sql`r.contact_id IN ${sql.in(ids)}`] })),
        (chunks) => chunks.flat()
      )

    const find = (contactId: string) => Effect.map(findAll([contactId]), ([found]) => found)

    return {
      /** The record, which has the image's digest and none of its bytes. */
      find,
      findAll,

      /** The image, also of a contact in the trash. */
      get: (contactId: string) =>
        Effect.flatMap(find(contactId), (photo) => (photo ? images.get(photo.digest) : Effect.succeed(undefined))),

      /** Gives a contact this photo in the place of any other. The same image again changes nothing. */
      set: Effect.fnUntraced(function* (contact_id: ContactId, bytes: Uint8Array) {
        const image = yield* imageFrom(bytes)
        const { digest } = image
        yield* contacts.get(contact_id)
        const known = yield* find(contact_id)
        if (known?.digest !== digest) yield* images.put([image])
        yield* known ? table.save(known, { digest }) : create({ contact_id, digest })
        return image
      }),

      remove: (contactId: ContactId) => Effect.flatMap(findAll([contactId]), table.purge),

      /** Small `data:` URIs by contact id. Whoever has no photo, or none that can be shown, is left out. */
      thumbnails: Effect.fnUntraced(function* (contactIds: ReadonlyArray<string>, size: ThumbnailSize) {
        const uris = new Map<string, string>()
        for (const { contact_id, digest } of yield* findAll(contactIds)) {
          const image = yield* images.get(digest)
          if (image && image.bytes.length <= MOST_BYTES_AS_IT_IS[size])
            uris.set(contact_id, `data:${image.type};base64,${image.bytes.toString("base64")}`)
        }
        return uris
      })
    }
  })
}) {}
