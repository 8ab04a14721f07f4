import * as Effect from "effect/Effect"
import { Contact } from "../../../domain/records/contact.ts"
import { imageFrom, Photo, type ThumbnailSize } from "../../../domain/records/photo.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { thumbnailsOf } from "../../thumbnails/thumbnails.ts"
import { imageStore } from "../store/images.ts"
import { storeOf } from "../store/store.ts"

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

      /** By contact id. One that is not ready soon is null, and one that cannot be decoded is left out. */
      thumbnails: Effect.fnUntraced(function* (contactIds: ReadonlyArray<string>, size: ThumbnailSize) {
        const digests = new Map<string, string>((yield* findAll(contactIds)).map((one) => [one.contact_id, one.digest]))
        const ready = yield* thumbnailsOf(
          contactIds.flatMap((id) => digests.get(id) ?? []),
          images.get
        )
        const uris = new Map<string, string | null>()
        for (const [contactId, digest] of digests) {
          const uri = ready.has(digest) ? ready.get(digest)?.[size] : null
          if (uri !== undefined) uris.set(contactId, uri)
        }
        return uris
      })
    }
  })
}) {}
