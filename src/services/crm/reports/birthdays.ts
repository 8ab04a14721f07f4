import * as Effect from "effect/Effect"
import * as Order from "effect/Order"
import { birthYearOf, nextBirthday } from "../../../domain/dates/birthday.ts"
import { addDays, daysBetween } from "../../../domain/dates/calendar.ts"
import {
  type Calendar,
  calendarOfKey,
  CHINESE_MARK,
  dateOfKey,
  type KeyRange,
  keyRanges,
  nextKeyRanges
} from "../../../domain/dates/yearly.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { pageOf, type Paging, windowOf } from "../../../domain/schema/paging.ts"
import { cut, LABEL_LIMIT } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import type { Conditions } from "../store/table.ts"
import { totalsIn } from "../store/totals.ts"

/** The contacts in `contacts r` whose birthdays are marked. */
export const CELEBRATED = "r.birthday_month_day IS NOT NULL AND r.deleted_at IS NULL AND r.status <> 'deceased'"

/** A Chinese year with a leap month. Everyone's next birthday is within it. */
const LONGEST_YEAR_DAYS = 385

export interface BirthdayRow {
  readonly id: ContactId
  readonly name: string
  readonly birthday: string
  /** Its key, as `yearlyKey` gives it. */
  readonly birthday_month_day: string
}

/** A title that starts with a contact's name, which may itself be as long as a title. */
export const possessiveTitle = (name: string, rest: string): string =>
  `${cut(name, LABEL_LIMIT - rest.length - 3)}'s ${rest}`

export class Birthdays extends Effect.Service<Birthdays>()("Birthdays", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const { kept, sumOf } = totalsIn(yield* CrmDatabase)
    const settings = yield* Settings

    const between = ({ first, last }: KeyRange) => sql`r.birthday_month_day BETWEEN ${first} AND ${last}`

    const chineseKeys = all(sql<{ key: string }>`
      SELECT DISTINCT r.birthday_month_day AS key FROM contacts r
      WHERE ${sql.literal(CELEBRATED)} AND r.birthday_month_day > ${CHINESE_MARK}`)

    /** Most CRMs have no Chinese birthday, and are spared that calendar. */
    const inEachCalendar = (ranges: (calendar: Calendar) => ReadonlyArray<KeyRange>) =>
      Effect.map(chineseKeys, (keys) => [...ranges("gregorian"), ...(keys.length > 0 ? ranges("chinese") : [])])

    /** The keys of those whose next birthday is within `days` of `today`. */
    const next = (today: string, days: number) =>
      inEachCalendar((calendar) => nextKeyRanges(calendar, today, addDays(today, Math.min(days, LONGEST_YEAR_DAYS))))

    /** The first `most` birthdays in these ranges, and how many there are. Each range is read in its index's order. */
    const inRanges = Effect.fnUntraced(function* (
      ranges: ReadonlyArray<KeyRange>,
      most: number,
      where: (range: KeyRange) => Conditions = () => []
    ) {
      const found = []
      const counts = []
      const wanted = { gregorian: most, chinese: most }
      for (const range of ranges) {
        const { year, first, last } = range
        const narrowing = where(range).flatMap((one) => one || [])
        const theirs = sql`contacts r WHERE ${sql.and([CELEBRATED, between(range), ...narrowing])}`
        counts.push(narrowing.length > 0 ? sql`(SELECT count(*) FROM ${theirs})` : kept("birthday", first, last))
        const calendar = calendarOfKey(first)
        if (wanted[calendar] === 0) continue
        const rows = yield* all(sql<BirthdayRow>`
          SELECT r.id, r.name, r.birthday, r.birthday_month_day FROM ${theirs}
          ORDER BY r.birthday_month_day, r.sort_name, r.id LIMIT ${wanted[calendar]}`)
        wanted[calendar] -= rows.length
        for (const { id, name, birthday, birthday_month_day } of rows) {
          const born = birthYearOf(birthday)
          const age_turning = born === undefined ? undefined : year - born
          const date = dateOfKey(birthday_month_day, year)
          found.push({ id, name, birthday, birthday_month_day, year, date, age_turning })
        }
      }
      const total = found.length < most ? found.length : yield* sumOf(...counts)
      return { total, rows: found.sort((a, b) => Order.string(a.date, b.date)).slice(0, most) }
    })

    return {
      next,
      inRanges,

      /** The keys of every birthday from one date to another. */
      between: (from: string, to: string) => inEachCalendar((calendar) => keyRanges(calendar, from, to)),

      /** The condition on `contacts r` for a birthday within `days` of today. */
      within: (today: string, days: number) =>
        Effect.map(next(today, days), (ranges) => sql.and([CELEBRATED, sql.or(ranges.map(between))])),

      /** What sorts `contacts r` by their next birthdays: its year, month and day, or null. */
      soonest: Effect.fnUntraced(function* (today: string) {
        const year = Number(today.slice(0, 4))
        const key = sql`r.birthday_month_day`
        const chinese = (yield* chineseKeys).map(
          (row) => sql`WHEN ${key} = ${row.key} THEN ${nextBirthday(row.key, today)}`
        )
        return sql`CASE ${sql.join(" ", false)(chinese)} WHEN ${key} > ${CHINESE_MARK} THEN NULL
          WHEN ${key} < ${today.slice(5)} THEN ${`${year + 1}-`} || ${key} ELSE ${`${year}-`} || ${key} END`
      }),

      upcoming: Effect.fnUntraced(function* (filter: Paging & { readonly days_ahead: number }) {
        const { today } = yield* settings.now
        const { limit, offset } = windowOf(filter)
        const { rows, total } = yield* inRanges(yield* next(today, filter.days_ahead), offset + limit)
        const data = rows.slice(offset).map(({ id, name, date, age_turning }) => ({
          contact_id: id,
          contact_name: name,
          date,
          days_until: daysBetween(today, date),
          age_turning
        }))
        return pageOf(data, total, filter)
      })
    }
  })
}) {}
