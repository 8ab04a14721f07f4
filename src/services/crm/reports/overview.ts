import * as Effect from "effect/Effect"
import { weekdayOf } from "../../../domain/dates/calendar.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { CrmDatabase, TOGETHER } from "../../database.ts"
import { BIRTHDAY_NOTICE_DAYS } from "../records/notices-ahead.ts"
import { Notifications } from "../records/notifications.ts"
import { Reminders } from "../records/reminders.ts"
import { Settings } from "../records/settings.ts"
import { Tags } from "../records/tags.ts"
import { totalsIn } from "../store/totals.ts"
import { Birthdays } from "./birthdays.ts"

const FEW = { per_page: 5 }
const MOST_PEOPLE = 8
const MOST_TAGS = 15

interface PersonRow {
  readonly id: ContactId
  readonly name: string
  readonly last_interaction_at: string | null
}

/** What an assistant should know at the start of a conversation. Its size does not grow with the CRM's. */
export class Overview extends Effect.Service<Overview>()("Overview", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const { kept, sumOf } = totalsIn(yield* CrmDatabase)
    const settings = yield* Settings
    const reminders = yield* Reminders
    const birthdays = yield* Birthdays
    const notifications = yield* Notifications
    const tags = yield* Tags

    const people = (where: string, orderBy: string) =>
      all(sql<PersonRow>`
        SELECT id, name, last_interaction_at FROM contacts
        WHERE deleted_at IS NULL AND status = 'active' AND ${sql.literal(where)} ORDER BY ${sql.literal(orderBy)} LIMIT ${MOST_PEOPLE}`)

    const dueWithin = (today: string, from: number | undefined, to: number) =>
      Effect.map(reminders.due(today, from, to, FEW), ({ data, total }) => ({
        total,
        data: data.map(({ id, title, contact_id, contact_name, reminder_date, time }) => ({
          id,
          title,
          contact_id,
          contact_name,
          reminder_date,
          time
        }))
      }))

    /** The first few of each kind, and in `totals` how many there are. Reading it marks nothing as read. */
    const pending = Effect.gen(function* () {
      const unread = yield* notifications.list({ unread_only: true, ...FEW })
      const { today } = yield* settings.now
      const [overdue, todays, soon] = yield* Effect.all(
        [
          dueWithin(today, undefined, -1),
          dueWithin(today, 0, 0),
          birthdays.upcoming({ days_ahead: BIRTHDAY_NOTICE_DAYS, ...FEW })
        ],
        TOGETHER
      )
      return {
        overdue_reminders: overdue.data,
        todays_reminders: todays.data,
        upcoming_birthdays: soon.data,
        notifications: unread.data.map(({ id, type, title, contact_id, contact_name }) => ({
          id,
          type,
          title,
          contact_id,
          contact_name
        })),
        totals: {
          overdue_reminders: overdue.total,
          todays_reminders: todays.total,
          upcoming_birthdays: soon.total,
          notifications: unread.total
        }
      }
    })

    return {
      pending,
      prime: Effect.gen(function* () {
        const { today, timezone } = yield* settings.now
        const [total_contacts, favorites, recently_contacted, added, mostUsed] = yield* Effect.all(
          [
            sumOf(kept("contact")),
            people("is_favorite = 1", "sort_name, id"),
            people("last_interaction_at IS NOT NULL", "last_interaction_at DESC NULLS LAST, id DESC"),
            people("is_me = 0", "created_at DESC, id DESC"),
            tags.list({ per_page: MOST_TAGS })
          ],
          TOGETHER
        )
        return {
          today,
          weekday: weekdayOf(today),
          timezone,
          total_contacts,
          pending: yield* pending,
          favorites: favorites.map(({ id, name }) => ({ id, name })),
          recently_contacted,
          recently_added: added.map(({ id, name }) => ({ id, name })),
          tags: mostUsed.data.map(({ name, contact_count }) => ({ name, contact_count }))
        }
      })
    }
  })
}) {}
