/** GET, PUT and DELETE of one card. */
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { fileKey, MOST_CARD_BYTES } from "../../domain/records/synced-card.ts"
import { cardsAt, currentMark } from "../../services/crm/sync/address-book.ts"
import { Refused } from "../../services/crm/sync/refused.ts"
import { type Condition, deleteCard, putCard } from "../../services/crm/sync/writing.ts"
import { readBody } from "../body.ts"
import { inBook } from "./device.ts"
import { VCARD } from "./properties.ts"

/** A proxy that compresses may have made an ETag weak, and some clients drop its quotes. */
const lists = (header: string, etag: string | undefined) =>
  etag !== undefined &&
  header.split(",").some((one) => ["*", etag.slice(1, -1)].includes(one.trim().replace(/^W\/|"/g, "")))

const conditions = Effect.map(HttpServerRequest, ({ headers: { "if-match": match, "if-none-match": noneMatch } }) => {
  const isCurrent: Condition = (etag) => match === undefined || lists(match, etag)
  const isNews: Condition = (etag) => noneMatch === undefined || !lists(noneMatch, etag)
  const isAllowed: Condition = (etag) => isCurrent(etag) && isNews(etag)
  return { isCurrent, isNews, isAllowed }
})

export const get = Effect.fnUntraced(function* (fileName: string) {
  const { isCurrent, isNews } = yield* conditions
  const [card] = (yield* inBook(Effect.zipRight(currentMark, cardsAt([fileKey(fileName)])))).values()
  if (!card?.etag) return yield* new Refused({ reason: "missing" })
  if (!isCurrent(card.etag)) return yield* new Refused({ reason: "stale" })
  const headers = { etag: card.etag }
  return isNews(card.etag)
    ? HttpServerResponse.text(card.text, { contentType: VCARD, headers })
    : HttpServerResponse.empty({ status: 304, headers })
})

export const put = Effect.fnUntraced(function* (fileName: string) {
  const body = yield* Effect.mapError(readBody(MOST_CARD_BYTES), (refusal) =>
    refusal.status === 413 ? new Refused({ reason: "too long" }) : refusal
  )
  const { isNew, etag } = yield* inBook(putCard(fileName, body, (yield* conditions).isAllowed))
  return HttpServerResponse.empty({ status: isNew ? 201 : 204, headers: etag === undefined ? {} : { etag } })
})

export const remove = Effect.fnUntraced(function* (fileName: string) {
  yield* inBook(deleteCard(fileName, (yield* conditions).isAllowed))
  return HttpServerResponse.empty()
})
