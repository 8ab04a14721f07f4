import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import { monthDayRanges, nextBirthday } from "../../../domain/dates/birthday.ts"
import { DAY_MILLIS, dayAndMonthOf, daysBetween, partsOf } from "../../../domain/dates/calendar.ts"
import { occurrenceOnOrBefore } from "../../../domain/dates/recurrence.ts"
import { dateAt, type Moment } from "../../../domain/dates/zones.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { recurrenceOf, Reminder } from "../../../domain/records/reminder.ts"
import { cut } from "../../../domain/text.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { LIVE_REMINDER, Reminders } from "./reminders.ts"
import { Settings } from "./settings.ts"
import { currentInstant, storeOf } from "../store/store.ts"
import { tableOf } from "../store/table.ts"
import { type BirthdayRow, CELEBRATED, possessiveTitle } from "../reports/birthdays.ts"
import { Interactions } from "../reports/attention.ts"

export const BIRTHDAY_NOTICE_DAYS = 7

type Notice = typeof Notification.fields.Encoded

interface LapseRow {
  readonly id: string
  readonly name: string
  readonly quiet_since: string
  readonly keep_in_touch_days: number | null
  readonly is_raised: number
  /** When the user was last told of any lapse with this person. */
  readonly raised_at: string | null
}

/** Logging or deleting an old interaction moves the start of a silence, but makes no new lapse. */
const isUntold = ({ quiet_since, keep_in_touch_days, is_raised, raised_at }: LapseRow, inactivityDays: number) =>
  !is_raised &&
  (raised_at === null ||
    Date.parse(raised_at) < Date.parse(quiet_since) + (keep_in_touch_days ?? inactivityDays) * DAY_MILLIS)

const followUp = ({ id, name, quiet_since }: LapseRow, now: Moment): Notice => {
  const days = daysBetween(dateAt(Date.parse(quiet_since), now.timezone), now.today)
  const title = `You haven't talked to ${cut(name, 400)} in ${days} ${days === 1 ? "day" : "days"}`
  return { type: "follow_up", title, contact_id: id, source_type: "inactivity", source_id: id, occurrence: quiet_since }
}

/** Raises a notification once for each birthday, due reminder and lapse, and takes back those that no longer hold. */
export class NotificationSources extends Effect.Service<NotificationSources>()("NotificationSources", {
  effect: Effect.gen(function* () {
    const { sql, all, run } = yield* CrmDatabase
    const settings = yield* Settings
    const interactions = yield* Interactions
    const { catchUp } = yield* Reminders
    const reminders = yield* storeOf(Reminder)
    const notifications = yield* tableOf(Notification)

    const raisedFor = (source: string) =>
      sql`SELECT 1 FROM notifications n WHERE n.source_type = ${source} AND n.source_id = r.id`

    const birthdays = Effect.fnUntraced(function* ({ today }: Moment) {
      const notices: Array<Notice> = []
      for (const [yearsAhead, [from, to]] of monthDayRanges(today, BIRTHDAY_NOTICE_DAYS).entries()) {
        const year = `${partsOf(today).year + yearsAhead}-`
        const rows = yield* all(sql<BirthdayRow>`
          SELECT r.id, r.name, r.birthday, r.birthday_month_day FROM contacts r
          WHERE ${sql.literal(CELEBRATED)} AND r.birthday_month_day BETWEEN ${from} AND ${to}
            AND NOT EXISTS (${raisedFor("birthday")} AND n.occurrence = ${year} || r.birthday_month_day)`)
        for (const { id, name, birthday_month_day } of rows) {
          const title = possessiveTitle(
            name,
            `birthday is on ${dayAndMonthOf(nextBirthday(birthday_month_day, today))}`
          )
          notices.push({
            type: "birthday",
            title,
            contact_id: id,
            source_type: "birthday",
            source_id: id,
            occurrence: year + birthday_month_day
          })
        }
      }
      return notices
    })

    const dueReminders = Effect.fnUntraced(function* ({ today }: Moment) {
      const due = yield* reminders.select({
        where: [
          LIVE_REMINDER,
          sql`r.reminder_date <= ${today} AND r.is_auto_generated = 0`,
          sql`(r.frequency <> 'one_time' OR NOT EXISTS (${raisedFor("reminder")} AND n.occurrence = r.reminder_date))`
        ],
        orderBy: "r.reminder_date, r.id"
      })
      const notices: Array<Notice> = []
      for (const reminder of due) {
        const { id, title, description, contact_id, reminder_date } = reminder
        // A recurring reminder that was never completed is raised again when its next turn comes.
        const recurrence = recurrenceOf(reminder)
        const latest = recurrence && occurrenceOnOrBefore(recurrence, today)
        const occurrence = latest !== undefined && latest > reminder_date ? latest : reminder_date
        const raised = yield* notifications.count([
          sql`r.source_type = 'reminder' AND r.source_id = ${id} AND r.occurrence = ${occurrence}`
        ])
        if (raised === 0)
          notices.push({
            type: "reminder",
            title,
            body: description,
            contact_id,
            source_type: "reminder",
            source_id: id,
            occurrence
          })
      }
      return notices
    })

    const lapses = Effect.fnUntraced(function* (now: Moment) {
      const { inactivity_days } = yield* settings.get
      const rows = yield* all(sql<LapseRow>`
        SELECT r.id, r.name, r.quiet_since, r.keep_in_touch_days,
          EXISTS (${raisedFor("inactivity")} AND n.occurrence = r.quiet_since) AS is_raised,
          (SELECT max(n.created_at) FROM notifications n WHERE n.source_type = 'inactivity' AND n.source_id = r.id) AS raised_at
        FROM contacts r WHERE r.is_lapse_notified = 0 AND ${yield* interactions.lapsed(now)}`)
      // The flag only spares later calls from looking at these contacts again.
      yield* inChunks(rows, (chunk) =>
        run(sql`UPDATE contacts SET is_lapse_notified = 1 WHERE id IN ${sql.in(chunk.map(({ id }) => id))}`)
      )
      return rows.filter((row) => isUntold(row, inactivity_days)).map((row) => followUp(row, now))
    })

    const ofContact = sql`SELECT 1 FROM contacts c WHERE c.id = r.contact_id`
    const ofReminder = sql`SELECT 1 FROM reminders m WHERE m.id = r.source_id AND m.contact_id = r.contact_id`

    const retire = Effect.fnUntraced(function* (contactIds: ReadonlyArray<string>) {
      const unread = yield* notifications.select({
        where: [sql`r.contact_id IN ${sql.in(contactIds)}`, "r.is_read = 0 AND r.occurrence IS NOT NULL"]
      })
      if (unread.length === 0) return
      const among = sql`r.id IN ${sql.in(unread.map(({ id }) => id))}`
      const untrue = sql`CASE r.source_type
        WHEN 'birthday' THEN NOT EXISTS (${ofContact} AND c.id = r.source_id AND c.status <> 'deceased' AND c.birthday_month_day = substr(r.occurrence, 6)
          AND (length(c.name) > 400 OR substr(r.title, 1, length(c.name) + 2) = c.name || '''s'))
        WHEN 'inactivity' THEN NOT EXISTS (${ofContact} AND c.id = r.source_id AND c.status = 'active')
        WHEN 'reminder' THEN NOT EXISTS (${ofReminder} AND m.deleted_at IS NULL AND m.is_silenced = 0
          AND m.title = r.title AND coalesce(m.description, '') = coalesce(r.body, '') AND (m.frequency <> 'one_time' OR m.reminder_date >= r.occurrence)) END`
      yield* notifications.purge(yield* notifications.select({ where: [among, untrue] }))
      const dealtWith = sql`CASE r.source_type
        WHEN 'inactivity' THEN EXISTS (${ofContact} AND c.last_interaction_at > r.occurrence)
        WHEN 'reminder' THEN EXISTS (${ofReminder} AND (m.status IN ('completed', 'dismissed') OR m.reminder_date > r.occurrence)) END`
      const read_at = yield* currentInstant
      for (const notification of yield* notifications.select({ where: [among, dealtWith] })) {
        yield* notifications.save(notification, { is_read: true, read_at })
      }
    })

    return {
      raise: Effect.gen(function* () {
        yield* catchUp
        yield* interactions.catchUp
        const now = yield* settings.now
        // Lists show the newest first, so the least pressing are made first.
        const notices = [yield* lapses(now), yield* birthdays(now), yield* dueReminders(now)].flat()
        yield* inChunks(notices, (chunk) =>
          Effect.flatMap(Effect.forEach(chunk, notifications.draft), notifications.insertAll)
        )
      }),

      /** Takes back these contacts' unread notifications that have become untrue, and closes those dealt with. */
      refresh: (contactIds: Iterable<string>) => inChunks(contactIds, retire)
    }
  })
}) {}
