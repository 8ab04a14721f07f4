import * as Effect from "effect/Effect"
import { Notification, type NotificationFields } from "../../../domain/records/notification.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { inChunks } from "../../chunks.ts"
import { Journal } from "../store/journal.ts"
import { currentInstant, eachAs, storeOf, viewOf } from "../store/store.ts"
import { NotificationSources } from "./notification-sources.ts"

type Fields = typeof NotificationFields.Type

export interface NotificationFilter extends ListOptions, Partial<Pick<Fields, "type" | "contact_id">> {
  readonly unread_only?: boolean
}

export class Notifications extends Effect.Service<Notifications>()("Notifications", {
  effect: Effect.gen(function* () {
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

    return {
      create: (fields: Fields) => view.show(store.create(fields)),

      list: (filter: NotificationFilter) => {
        const where = [
          filter.unread_only && "r.is_read = 0",
          store.having("type", filter.type),
          store.having("contact_id", filter.contact_id)
        ]
        return Effect.zipRight(journal.by("mob", sources.raise), view.list({ where, orderBy: "r.id DESC" }, filter))
      },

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
