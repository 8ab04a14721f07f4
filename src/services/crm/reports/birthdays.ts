import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import { birthdayRecurrence, birthYearOf, monthDayRanges, nextBirthday } from "../../../domain/dates/birthday.ts"
import { daysBetween, partsOf } from "../../../domain/dates/calendar.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { pageOf, type Paging, windowOf } from "../../../domain/schema/paging.ts"
import { cut, LABEL_LIMIT } from "../../../domain/text.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { tableOf } from "../store/table.ts"

/** The contacts in `contacts r` whose birthdays are marked. */
export const CELEBRATED = "r.birthday_month_day IS NOT NULL AND r.deleted_at IS NULL AND r.status <> 'deceased'"

export interface BirthdayRow {
  readonly id: ContactId
  readonly name: string
  readonly birthday: string
  readonly birthday_month_day: string
}

/** A title that starts with a contact's name, which may itself be as long as a title. */
export const possessiveTitle = (name: string, rest: string): string =>
  `${cut(name, LABEL_LIMIT - rest.length - 3)}'s ${rest}`

export class Birthdays extends Effect.Service<Birthdays>()("Birthdays", {
  effect: Effect.gen(function* () {
    const { sql, all, first } = yield* CrmDatabase
    const settings = yield* Settings
    const reminders = yield* tableOf(Reminder)

    const between = ([from, to]: readonly [string, string]) => sql`r.birthday_month_day BETWEEN ${from} AND ${to}`

    const follow = Effect.fnUntraced(function* (contactIds: ReadonlyArray<string>) {
      const { today } = yield* settings.now
      const living = yield* all(sql<BirthdayRow>`
        SELECT id, name, birthday, birthday_month_day FROM contacts
        WHERE id IN ${sql.in(contactIds)} AND birthday_month_day IS NOT NULL AND status <> 'deceased'`)
      const existing = yield* reminders.select({
        where: [sql`r.contact_id IN ${sql.in(contactIds)}`, "r.is_auto_generated = 1"]
      })
      const unclaimed = new Map(existing.map((reminder) => [reminder.contact_id, reminder]))
      const drafts = []
      for (const { id, name, birthday_month_day } of living) {
        const title = possessiveTitle(name, "birthday")
        const schedule = {
          ...birthdayRecurrence(birthday_month_day),
          reminder_date: nextBirthday(birthday_month_day, today)
        }
        const reminder = unclaimed.get(id)
        unclaimed.delete(id)
        if (!reminder)
          drafts.push(yield* reminders.draft({ contact_id: id, title, ...schedule, is_auto_generated: true }))
        else if (reminder.anchor_date === schedule.anchor_date) yield* reminders.save(reminder, { title })
        else yield* reminders.save(reminder, { title, ...schedule, status: "active", deleted_at: undefined })
      }
      yield* reminders.purge([...unclaimed.values()])
      yield* reminders.insertAll(drafts)
    })

    return {
      /** The condition on `contacts r` for a birthday within `days` of today. */
      within: (today: string, days: number) => sql.and([CELEBRATED, sql.or(monthDayRanges(today, days).map(between))]),

      /** Gives each of these contacts exactly the automatic reminder that their birthday calls for. */
      refresh: (contactIds: Iterable<string>) => inChunks(contactIds, follow),

      /** After a move to a zone where it is still the day before, that day's birthdays are due again. */
      realign: Effect.gen(function* () {
        const { today } = yield* settings.now
        const isToday = sql`r.contact_id IN (SELECT r.id FROM contacts r WHERE ${sql.and([CELEBRATED, ...monthDayRanges(today, 0).map(between)])})`
        for (const reminder of yield* reminders.select({
          where: [isToday, "r.is_auto_generated = 1 AND r.status = 'active'"]
        })) {
          yield* reminders.save(reminder, { reminder_date: today })
        }
      }),

      upcoming: Effect.fnUntraced(function* (filter: Paging & { readonly days_ahead: number }) {
        const { today } = yield* settings.now
        const { limit, offset } = windowOf(filter)
        const rows: Array<BirthdayRow> = []
        let total = 0
        // Each range is read in its index's order, so a page costs the same however many birthdays there are.
        for (const range of monthDayRanges(today, filter.days_ahead)) {
          const inRange = sql`contacts r WHERE ${sql.and([CELEBRATED, between(range)])}`
          const found = yield* all(sql<BirthdayRow>`
            SELECT r.id, r.name, r.birthday, r.birthday_month_day FROM ${inRange}
            ORDER BY r.birthday_month_day, r.sort_name, r.id LIMIT ${limit - rows.length} OFFSET ${Math.max(0, offset - total)}`)
          rows.push(...found)
          total += (yield* first(sql<{ total: number }>`SELECT count(*) AS total FROM ${inRange}`))?.total ?? 0
        }
        const data = rows.map(({ id, name, birthday, birthday_month_day }) => {
          const date = nextBirthday(birthday_month_day, today)
          const born = birthYearOf(birthday)
          const age_turning = born === undefined ? undefined : partsOf(date).year - born
          return { contact_id: id, contact_name: name, date, days_until: daysBetween(today, date), age_turning }
        })
        return pageOf(data, total, filter)
      })
    }
  })
}) {}
