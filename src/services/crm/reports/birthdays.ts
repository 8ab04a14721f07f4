import * as Effect from "effect/Effect"
import { birthYearOf, monthDayRanges, nextBirthday } from "../../../domain/dates/birthday.ts"
import { daysBetween, partsOf } from "../../../domain/dates/calendar.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { pageOf, type Paging, windowOf } from "../../../domain/schema/paging.ts"
import { cut, LABEL_LIMIT } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"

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

    const between = ([from, to]: readonly [string, string]) => sql`r.birthday_month_day BETWEEN ${from} AND ${to}`

    return {
      /** The condition on `contacts r` for a birthday within `days` of today. */
      within: (today: string, days: number) => sql.and([CELEBRATED, sql.or(monthDayRanges(today, days).map(between))]),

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
