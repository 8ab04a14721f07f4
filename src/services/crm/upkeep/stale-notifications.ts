import * as Effect from "effect/Effect"
import { Activity } from "../../../domain/records/activity.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import { currentInstant } from "../../clock.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"
import { contactChore } from "./chore.ts"

/** Takes back the unread notifications that have become untrue, and closes those that were dealt with. */
export const staleNotifications = Effect.gen(function* () {
  const { sql } = yield* CrmDatabase
  const notifications = yield* tableOf(Notification)
  const ofContact = sql`SELECT 1 FROM contacts c WHERE c.id = r.contact_id`
  const ofReminder = sql`SELECT 1 FROM reminders m WHERE m.id = r.source_id AND m.contact_id = r.contact_id`

  const retire = Effect.fnUntraced(function* (contactIds: ReadonlyArray<string>) {
    const unread = yield* notifications.select({
      where: [sql`r.contact_id IN ${sql.in(contactIds)}`, "r.is_read = 0 AND r.occurrence IS NOT NULL"]
    })
    if (unread.length === 0) return
    const among = sql`r.id IN ${sql.in(unread.map(({ id }) => id))}`
    const untrue = sql`CASE r.source_type
        WHEN 'birthday' THEN NOT EXISTS (${ofContact} AND c.id = r.source_id AND c.status <> 'deceased' AND substr(r.occurrence, 6) LIKE c.birthday_month_day || '%'
          AND (length(c.name) > 400 OR substr(r.title, 1, length(c.name) + 2) = c.name || '''s'))
        WHEN 'inactivity' THEN NOT EXISTS (${ofContact} AND c.id = r.source_id AND c.status = 'active')
        WHEN 'reminder' THEN NOT EXISTS (${ofReminder} AND m.deleted_at IS NULL AND m.is_silenced = 0
          AND CASE WHEN length(r.occurrence) = 10 THEN m.title = r.title ELSE length(m.title) > 400 OR substr(r.title, 1, length(m.title) + 5) = m.title || ' (on ' END
          AND coalesce(m.description, '') = coalesce(r.body, '') AND (m.frequency <> 'one_time' OR m.reminder_date >= substr(r.occurrence, 1, 10))) END`
    yield* notifications.purge(yield* notifications.select({ where: [among, untrue] }))
    const dealtWith = sql`CASE r.source_type
        WHEN 'inactivity' THEN EXISTS (${ofContact} AND c.last_interaction_at > r.occurrence)
        WHEN 'reminder' THEN EXISTS (${ofReminder} AND (m.status IN ('completed', 'dismissed') OR m.reminder_date > r.occurrence)) END`
    const read_at = yield* currentInstant
    for (const notification of yield* notifications.select({ where: [among, dealtWith] })) {
      yield* notifications.save(notification, { is_read: true, read_at })
    }
  })

  return yield* contactChore([Contact, Activity, Reminder], retire)
})
