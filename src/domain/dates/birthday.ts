/** A birthday is `1990-03-15`, `--03-15` (year unknown) or `~1990` (an estimate), in its own calendar. */
import { isRealDate, partsOf } from "./calendar.ts"
import { isChineseBirthday } from "./chinese.ts"
import type { Recurrence } from "./recurrence.ts"
import { type Calendar, calendarOfKey, dateOfKey, yearIn, yearlyKey } from "./yearly.ts"

/** Stands in for an unknown year. It is a leap year, so every month and day exists in it. */
export const ANY_YEAR = 2000

/** A reminder's anchor needs a year. This is Apple's for "unknown": a leap year that no real anniversary has. */
export const UNKNOWN_YEAR = 1604

export const isBirthday = (text: string, calendar?: Calendar): boolean =>
  /^~\d{4}$/.test(text) ||
  (calendar === "chinese" ? isChineseBirthday(text) : isRealDate(text.replace(/^--/, `${ANY_YEAR}-`)))

export const birthdayMode = (birthday: string) =>
  birthday.startsWith("~") ? "approximate_age" : birthday.startsWith("--") ? "month_day" : "full_date"

/** `03-15`, unless the birthday is only an estimate. */
export const monthDayOf = (birthday: string | undefined): string | undefined =>
  birthday === undefined || birthday.startsWith("~") ? undefined : birthday.slice(-5)

export const birthYearOf = (birthday: string): number | undefined =>
  birthday.startsWith("--") ? undefined : Number.parseInt(birthday.replace("~", ""))

export const birthdayForAge = (age: number, today: string): string =>
  `~${String(partsOf(today).year - age).padStart(4, "0")}`

export const ageOn = (birthday: string, date: string, calendar?: Calendar): number | undefined => {
  const birthYear = birthYearOf(birthday)
  if (birthYear === undefined) return undefined
  const key = birthdayKey(birthday, calendar)
  const year = yearIn(date, key === undefined ? undefined : calendar)
  const isStillToCome = key !== undefined && dateOfKey(key, year) > date
  return Math.max(0, year - birthYear - Number(isStillToCome))
}

/** The birthday, if someone of this age can have it. A month and day gain their year. */
export const birthdayAtAge = (
  birthday: string,
  age: number,
  today: string,
  calendar?: Calendar
): string | undefined => {
  const year = yearIn(today, calendar) - age
  const options = birthday.startsWith("--") ? [year, year - 1].map((born) => `${born}${birthday.slice(1)}`) : [birthday]
  return options.find(
    (option) => isBirthday(option, calendar) && ageOn(option, today, calendar) === age && !isBornAfter(option, today)
  )
}

/** Whether someone with this birthday was not yet born on `date`. */
export const isBornAfter = (birthday: string, date: string): boolean =>
  birthdayMode(birthday) === "full_date" ? birthday > date : (birthYearOf(birthday) ?? 0) > partsOf(date).year

/** The key by which a birthday comes round, unless it is only an estimate or its calendar has no such day. */
export const birthdayKey = (birthday: string | undefined, calendar?: Calendar): string | undefined => {
  const monthDay = birthday !== undefined && isBirthday(birthday, calendar) ? monthDayOf(birthday) : undefined
  return monthDay && yearlyKey(monthDay, calendar)
}

export const birthdayRecurrence = (key: string): Recurrence => ({
  anchor_date: dateOfKey(key, ANY_YEAR),
  frequency: "yearly",
  chinese_month_day: calendarOfKey(key) === "chinese" ? key.slice(-5) : undefined
})

/** Today, if it is the day. */
export const nextBirthday = (key: string, today: string): string => {
  const year = yearIn(today, calendarOfKey(key))
  const thisYears = dateOfKey(key, year)
  return thisYears >= today ? thisYears : dateOfKey(key, year + 1)
}
