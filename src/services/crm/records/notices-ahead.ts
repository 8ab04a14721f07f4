import * as Effect from "effect/Effect"
import { nextBirthday } from "../../../domain/dates/birthday.ts"
import { addDays, dayAndMonthOf } from "../../../domain/dates/calendar.ts"
import { noticeDue } from "../../../domain/dates/notices.ts"
import { calendarOfKey, type KeyRange, yearIn } from "../../../domain/dates/yearly.ts"
import { dateAt, instantAt, type Moment } from "../../../domain/dates/zones.ts"
import type { Notice } from "../../../domain/records/notification.ts"
import { Reminder, turnsBetween } from "../../../domain/records/reminder.ts"
import { cut } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { type BirthdayRow, Birthdays, CELEBRATED, possessiveTitle } from "../reports/birthdays.ts"
import { storeOf } from "../store/store.ts"
import { totalsIn } from "../store/totals.ts"
import { LIVE_REMINDER } from "./reminders.ts"
import { Settings } from "./settings.ts"

export const BIRTHDAY_NOTICE_DAYS = 7

const WITH_NOTICES = "days_before IS NOT NULL AND deleted_at IS NULL"

/** A notice that was asked for has its number of days after its occurrence: `2027-03-14/3`. */
const markOf = (days: number | undefined) => (days === undefined ? "" : `/${days}`)

const birthdayNotice = ({ id, name, birthday_month_day }: BirthdayRow, date: string, days?: number) =>
  ({
    type: "birthday",
    title: possessiveTitle(name, `birthday is on ${dayAndMonthOf(date)}`),
    contact_id: id,
    source_type: "birthday",
    source_id: id,
    occurrence: `${yearIn(date, calendarOfKey(birthday_month_day))}-${birthday_month_day}${markOf(days)}`
  }) satisfies Notice

/** The notifications that come before their day, and that the user has not had yet. */
export const noticesAhead = Effect.gen(function* () {
  const { sql, all, first } = yield* CrmDatabase
  const { kept, sumOf } = totalsIn(yield* CrmDatabase)
  const settings = yield* Settings
  const birthdays = yield* Birthdays
  const store = yield* storeOf(Reminder)

  /** The notice, unless it or another for the same occurrence was raised since it fell due. */
  const ifUntold = Effect.fnUntraced(function* (notice: Notice, dueOn: string, { timezone }: Moment) {
    const { source_type, source_id, occurrence = "" } = notice
    const told = yield* first(sql`
      SELECT 1 FROM notifications WHERE source_type = ${source_type} AND source_id = ${source_id}
        AND (occurrence = ${occurrence}
          OR occurrence LIKE ${`${occurrence.split("/")[0]}%`} AND created_at >= ${instantAt(dueOn, "00:00", timezone)})`)
    return told ? [] : [notice]
  })

  /** The birthdays from `least` to `most` days ahead that have no notices of their own, and lack the one marked `days`. */
  const lacking = Effect.fnUntraced(function* (today: string, least: number, most: number, days?: number) {
    const ranges = yield* birthdays.between(addDays(today, least), addDays(today, most))
    // With as many notices as birthdays, nobody has to be looked at.
    const untold = ranges.map(({ year, first, last }) => {
      const start = `${markOf(days)} ${year}-`
      return sql`${kept("birthday", first, last)} - ${kept("birthday_notice", start + first, start + last)}`
    })
    if ((yield* sumOf(...untold)) === 0) return []
    const where = ({ year }: KeyRange) => [
      `r.id NOT IN (SELECT contact_id FROM reminders WHERE ${WITH_NOTICES} AND is_auto_generated = 1)`,
      sql`NOT EXISTS (SELECT 1 FROM notifications n WHERE n.source_type = 'birthday' AND n.source_id = r.id
        AND n.occurrence = ${`${year}-`} || r.birthday_month_day || ${markOf(days)})`
    ]
    return (yield* birthdays.inRanges(ranges, Number.MAX_SAFE_INTEGER, where)).rows
  })

  const bySetting = Effect.fnUntraced(function* (now: Moment) {
    const { birthday_days_before } = yield* settings.get
    if (birthday_days_before === undefined) {
      return (yield* lacking(now.today, 0, BIRTHDAY_NOTICE_DAYS)).map((row) => birthdayNotice(row, row.date))
    }
    const notices: Array<Notice> = []
    let least = 0
    for (const days of [...new Set([0, ...birthday_days_before])].sort((a, b) => a - b)) {
      for (const row of yield* lacking(now.today, least, days, days))
        notices.push(...(yield* ifUntold(birthdayNotice(row, row.date, days), addDays(row.date, -days), now)))
      least = days + 1
    }
    return notices
  })

  const byOwnReminder = Effect.fnUntraced(function* (now: Moment, { contact_id, days_before = [] }: Reminder) {
    const [row] = yield* all(sql<BirthdayRow>`
      SELECT r.id, r.name, r.birthday, r.birthday_month_day FROM contacts r WHERE r.id = ${contact_id} AND ${sql.literal(CELEBRATED)}`)
    const date = row && nextBirthday(row.birthday_month_day, now.today)
    const due = date && noticeDue([0, ...days_before], date, now.today)
    return due ? yield* ifUntold(birthdayNotice(row, date, due.days), due.dueOn, now) : []
  })

  /** A notice that was already past when the reminder was made would only repeat what the user has just said. */
  const ofReminder = Effect.fnUntraced(function* (now: Moment, reminder: Reminder) {
    const { id, title, description, contact_id, days_before = [], created_at } = reminder
    const madeOn = dateAt(Date.parse(created_at), now.timezone)
    const notices: Array<Notice> = []
    for (const date of turnsBetween(reminder, addDays(now.today, 1), addDays(now.today, Math.max(1, ...days_before)))) {
      const due = noticeDue(days_before, date, now.today)
      if (due === undefined || due.dueOn < madeOn) continue
      const notice: Notice = {
        type: "reminder",
        title: `${cut(title, 400)} (on ${dayAndMonthOf(date)})`,
        body: description,
        contact_id,
        source_type: "reminder",
        source_id: id,
        occurrence: date + markOf(due.days)
      }
      notices.push(...(yield* ifUntold(notice, due.dueOn, now)))
    }
    return notices
  })

  return Effect.fnUntraced(function* (now: Moment) {
    const asking = yield* store.select({
      where: [
        `r.id IN (SELECT id FROM reminders WHERE ${WITH_NOTICES})`,
        `(r.is_auto_generated = 1 OR ${LIVE_REMINDER})`
      ]
    })
    const asked = yield* Effect.forEach(asking, (one) => (one.is_auto_generated ? byOwnReminder : ofReminder)(now, one))
    return [...(yield* bySetting(now)), ...asked.flat()]
  })
})
