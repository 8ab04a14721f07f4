import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { type Image, Photo } from "../../../domain/records/photo.ts"
import { type Card, MOB_UID } from "../../../formats/card.ts"
import { dataUriOf } from "../../../formats/photos.ts"
import { giveWayInTime } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { imageStore } from "../store/images.ts"
import { pagesOf } from "../store/pages.ts"
import { tableOf } from "../store/table.ts"
import { cardPages } from "./cards.ts"

/** Each item in a page of its own, so that only one image is in memory at a time. */
const withImages = <A, B>(
  items: ReadonlyArray<A>,
  digestOf: (item: A) => string | undefined,
  join: (item: A, image: Image) => B
) =>
  Stream.mapEffect(
    Stream.fromIterable(items),
    Effect.fnUntraced(function* (item) {
      const digest = digestOf(item)
      const image = digest === undefined ? undefined : yield* (yield* imageStore).get(digest)
      yield* giveWayInTime
      return [image ? join(item, image) : item]
    })
  )

export const photoPages = Stream.flatMap(pagesOf(Photo), (photos) =>
  withImages(
    photos,
    ({ digest }) => digest,
    (photo, image) => ({ ...photo, data_url: dataUriOf(image) })
  )
)

const digestsByUid = Effect.fnUntraced(function* (cards: ReadonlyArray<Card>) {
  const { sql } = yield* CrmDatabase
  const ids = cards.flatMap(({ uid }) => uid?.slice(MOB_UID.length) ?? [])
  const photos = yield* (yield* tableOf(Photo)).select({ where: [sql.in("contact_id", ids)] })
  return new Map<unknown, string>(photos.map(({ contact_id, digest }) => [MOB_UID + contact_id, digest]))
})

export const cardPagesWithPhotos = Stream.flatMap(cardPages, (cards) =>
  Stream.flatMap(digestsByUid(cards), (digests) =>
    digests.size === 0
      ? Stream.succeed(cards)
      : withImages(
          cards,
          ({ uid }) => digests.get(uid),
          (card, photo): Card => ({ ...card, photo })
        )
  )
)
