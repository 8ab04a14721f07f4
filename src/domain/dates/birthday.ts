/** A birthday is `1990-03-15`, `--03-15` (year unknown) or `~1990` (an estimate). */
import { addDays, addMonths, isLeapYear, isRealDate, partsOf } from "./calendar.ts"
import { occurrenceOnOrAfter, type Recurrence } from "./recurrence.ts"

/** Stands in for an unknown year. It is a leap year, so every month and day exists in it. */
export const ANY_YEAR = 2000

export const isBirthday = (text: string): boolean =>
  /^~\d{4}$/.test(text) || isRealDate(text.replace(/^--/, `${ANY_YEAR}-`))

export const birthdayMode = (birthday: string) =>
  birthday.startsWith("~") ? "approximate_age" : birthday.startsWith("--") ? "month_day" : "full_date"

/** `03-15`, unless the birthday is only an estimate. */
export const monthDayOf = (birthday: string | undefined): string | undefined =>
  birthday === undefined || birthday.startsWith("~") ? undefined : birthday.slice(-5)

export const birthYearOf = (birthday: string): number | undefined =>
  birthday.startsWith("--") ? undefined : Number.parseInt(birthday.replace("~", ""))

export const birthdayForAge = (age: number, today: string): string =>
  `~${String(partsOf(today).year - age).padStart(4, "0")}`

export const ageOn = (birthday: string, date: string): number | undefined => {
  const birthYear = birthYearOf(birthday)
  if (birthYear === undefined) return undefined
  const years = partsOf(date).year - birthYear
  const isStillToCome = birthdayMode(birthday) === "full_date" && addMonths(birthday, 12 * years) > date
  return Math.max(0, isStillToCome ? years - 1 : years)
}

/** The birthday, if someone of this age can have it. A month and day gain their year. */
export const birthdayAtAge = (birthday: string, age: number, today: string): string | undefined => {
  const year = partsOf(today).year - age
  const options = birthday.startsWith("--") ? [year, year - 1].map((born) => `${born}${birthday.slice(1)}`) : [birthday]
  return options.find((option) => isBirthday(option) && ageOn(option, today) === age && !isBornAfter(option, today))
}

/** Whether someone with this birthday was not yet born on `date`. */
export const isBornAfter = (birthday: string, date: string): boolean =>
  birthdayMode(birthday) === "full_date" ? birthday > date : (birthYearOf(birthday) ?? 0) > partsOf(date).year

export const birthdayRecurrence = (monthDay: string): Recurrence => ({
  anchor_date: `${ANY_YEAR}-${monthDay}`,
  frequency: "yearly"
})

/** Today, if it is the day. 29 February is marked on the 28th in common years. */
export const nextBirthday = (monthDay: string, today: string): string =>
  occurrenceOnOrAfter(birthdayRecurrence(monthDay), today)

/** The inclusive ranges of month and day whose next birthday is within `days` of today, soonest first. */
export const monthDayRanges = (today: string, days: number): Array<readonly [string, string]> => {
  const last = addDays(today, Math.min(days, 366))
  const from = today.slice(5)
  const to = last.endsWith("02-28") && !isLeapYear(partsOf(last).year) ? "02-29" : last.slice(5)
  const yearsCrossed = partsOf(last).year - partsOf(today).year
  if (yearsCrossed === 0) return [[from, to]]
  if (from === "01-01") return [[from, "12-31"]]
  const yesterday = addDays(`${ANY_YEAR}-${from}`, -1).slice(5)
  return [
    [from, "12-31"],
    ["01-01", yearsCrossed === 1 && to < from ? to : yesterday]
  ]
}
