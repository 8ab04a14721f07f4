import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { FormerDetail } from "../../../domain/records/former-detail.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { CrmDatabase } from "../../database.ts"
import { storeOf } from "../store/store.ts"
import { Settings } from "./settings.ts"

const MOST_SHOWN = 20

export class FormerDetails extends Effect.Service<FormerDetails>()("FormerDetails", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const settings = yield* Settings
    const store = yield* storeOf(FormerDetail)

    return {
      /** Remembers a value that has just been replaced. */
      keep: Effect.fnUntraced(function* (detail: Omit<typeof FormerDetail.fields.Encoded, "until">) {
        yield* store.create({ ...detail, until: (yield* settings.now).today })
      }),

      /** Latest first. */
      of: (contactId: ContactId) =>
        Effect.map(
          store.select({
            where: [store.having("contact_id", contactId)],
            orderBy: "r.until DESC, r.id DESC",
            limit: MOST_SHOWN
          }),
          Arr.map(({ field, value, until }) => ({ field, value, until }))
        ),

      /** The condition that the contact `r` once had a detail with these words. */
      onContact: (words: string) =>
        sql`r.id IN (SELECT contact_id FROM former_details WHERE deleted_at IS NULL AND ${store.hasPhrase("value_key", words)})`
    }
  })
}) {}
