/** Dates in words. Mob gives each in the account's zone, so none meets the browser's. */

const DAY_MILLIS = 86_400_000

/** The views speak English, in the reader's own order of day and month if they have one. */
const LOCALE = navigator.languages.find((language) => /^en-[A-Z]{2}$/.test(language)) ?? "en-GB"

const midnightOf = (date: string) => Date.parse(`${date}-01-01`.slice(0, 10))

export const spelled = (date: string, options: Intl.DateTimeFormatOptions) =>
  Number.isNaN(midnightOf(date))
    ? date
    : new Intl.DateTimeFormat(LOCALE, { ...options, timeZone: "UTC" }).format(midnightOf(date))

export const daysBetween = (from: string, to: string) => (midnightOf(to) - midnightOf(from)) / DAY_MILLIS

export const addDays = (date: string, days: number) =>
  new Date(midnightOf(date) + days * DAY_MILLIS).toISOString().slice(0, 10)

/** A day, an instant, a month, a year, `--03-15` or `~1990`, as exactly as it is known. This year goes without saying. */
export const dateText = (date: string, today = "", month: "short" | "long" = "short"): string => {
  if (date.startsWith("~")) return `about ${date.slice(1)}`
  if (date.startsWith("--")) return spelled(`2000${date.slice(1)}`, { day: "numeric", month })
  if (date.length === 4) return date
  if (date.length === 7) return spelled(date, { month, year: "numeric" })
  return spelled(date, { day: "numeric", month, year: date.slice(0, 4) === today.slice(0, 4) ? undefined : "numeric" })
}

/** A birthday in the Chinese calendar has numbered months, which are not January and the rest. */
export const birthdayText = ({ birthday, birthday_calendar }: { birthday?: string; birthday_calendar?: string }) =>
  birthday &&
  (birthday_calendar === "chinese" && !birthday.startsWith("~")
    ? `Day ${Number(birthday.slice(-2))} of lunar month ${Number(birthday.slice(-5, -3))}`
    : dateText(birthday, "", "long"))

/** "tomorrow", "in 3 weeks", "2 months ago". */
export const distanceText = (days: number): string => {
  const say = (count: number, unit: Intl.RelativeTimeFormatUnit) =>
    new Intl.RelativeTimeFormat("en", { numeric: unit === "day" ? "auto" : "always" }).format(Math.round(count), unit)
  const length = Math.abs(days)
  if (length < 14) return say(days, "day")
  if (length < 60) return say(days / 7, "week")
  return length < 548 ? say(days / 30.4, "month") : say(days / 365, "year")
}
