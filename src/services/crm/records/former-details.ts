import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { FormerDetail, isReplaced } from "../../../domain/records/former-detail.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { CrmDatabase } from "../../database.ts"
import { storeOf } from "../store/store.ts"
import { Settings } from "./settings.ts"

const MOST_SHOWN = 20
const LATEST_FIRST = "r.until DESC, r.id DESC"

type Detail = Omit<typeof FormerDetail.fields.Encoded, "until">

export class FormerDetails extends Effect.Service<FormerDetails>()("FormerDetails", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const settings = yield* Settings
    const store = yield* storeOf(FormerDetail)

    return {
      /** Remembers a value that has just been replaced. */
      keep: Effect.fnUntraced(function* (detail: Detail) {
        yield* store.create({ ...detail, until: (yield* settings.now).today })
      }),

      /** A correction back to the latest former value says that it never ended. */
      withdraw: Effect.fnUntraced(function* ({ contact_id, field, value }: Detail) {
        const where = [store.having("contact_id", contact_id), store.having("field", field)]
        const latest = yield* store.select({ where, orderBy: LATEST_FIRST, limit: 1 })
        yield* store.table.purge(latest.filter((former) => !isReplaced(former.value, value)))
      }),

      of: (contactId: ContactId) =>
        Effect.map(
          store.select({
            where: [store.having("contact_id", contactId)],
            orderBy: LATEST_FIRST,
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
