import * as Effect from "effect/Effect"
import { Notification, type NotificationFields } from "../../../domain/records/notification.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { inChunks } from "../../chunks.ts"
import { currentInstant } from "../../clock.ts"
import { CrmDatabase } from "../../database.ts"
import { Journal } from "../store/journal.ts"
import { storeOf } from "../store/store.ts"
import { totalsIn } from "../store/totals.ts"
import { Transactions } from "../store/transactions.ts"
import { eachAs, viewOf } from "../store/view.ts"
import { NotificationSources } from "./notification-sources.ts"

type Fields = typeof NotificationFields.Type

interface NotificationFilter extends ListOptions, Partial<Pick<Fields, "type" | "contact_id">> {
  readonly unread_only?: boolean
}

export class Notifications extends Effect.Service<Notifications>()("Notifications", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const { kept, sumOf } = totalsIn(yield* CrmDatabase)
    const { settle } = yield* Transactions
    const sources = yield* NotificationSources
    const journal = yield* Journal
    const store = yield* storeOf(Notification)
    const view = viewOf(
      store,
      eachAs(({ occurrence, ...notification }) => notification)
    )

    const markRead = Effect.fnUntraced(function* (unread: ReadonlyArray<Parameters<typeof store.save>[0]>) {
      const read_at = yield* currentInstant
      yield* inChunks(
        unread,
        Effect.forEach((notification) => journal.by("mob", store.table.save(notification, { is_read: true, read_at })))
      )
    })

    /** Those that are about nobody are in no contact's share of the totals. */
    const totalOf = ({ unread_only }: NotificationFilter) =>
      sumOf(
        kept("notification", unread_only ? "unread" : undefined),
        sql`(SELECT count(*) FROM notifications
          WHERE contact_id IS NULL AND deleted_at IS NULL AND is_read <= ${unread_only ? 0 : 1})`
      )

    return {
      create: (fields: Fields) => view.show(store.create(fields)),

      list: Effect.fnUntraced(function* (filter: NotificationFilter) {
        yield* journal.by("mob", sources.raise)
        yield* settle
        const where = [
          filter.unread_only && "r.is_read = 0",
          store.having("type", filter.type),
          store.having("contact_id", filter.contact_id)
        ]
        const isPlain = filter.type === undefined && filter.contact_id === undefined && !filter.include_deleted
        return yield* view.list({ where, orderBy: "r.id DESC", total: isPlain ? totalOf(filter) : undefined }, filter)
      }),

      read: Effect.fnUntraced(function* (id: string) {
        const notification = yield* store.get(id)
        if (!notification.is_read) yield* markRead([notification])
        return yield* view.basics.get(id)
      }),

      /** Raises nothing first: what the user has not been shown must not be marked as read. */
      readAll: Effect.gen(function* () {
        const unread = yield* store.select({ where: ["r.is_read = 0"] })
        yield* markRead(unread)
        return { success: true, marked_read: unread.length }
      })
    }
  })
}) {}
