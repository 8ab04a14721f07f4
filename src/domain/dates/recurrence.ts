import { addDays, addMonths, daysBetween } from "./calendar.ts"
import { chineseDate, chineseYearOf } from "./chinese.ts"

/** Every occurrence is counted from the anchor and never from the one before, so a short month leaves no drift. */
export interface Recurrence {
  readonly anchor_date: string
  readonly frequency: "weekly" | "monthly" | "yearly"
  /** Every so many weeks, months or years. One if absent. */
  readonly interval?: number
  /** Set for a yearly day of the Chinese calendar: `04-08`. */
  readonly chinese_month_day?: string
}

const LONGEST_STEP_DAYS = { weekly: 7, monthly: 31, yearly: 366 }

const occurrence = ({ anchor_date, frequency, interval = 1, chinese_month_day }: Recurrence, index: number) => {
  if (chinese_month_day !== undefined) return chineseDate(chineseYearOf(anchor_date) + index, chinese_month_day)
  return frequency === "weekly"
    ? addDays(anchor_date, 7 * interval * index)
    : addMonths(anchor_date, (frequency === "yearly" ? 12 : 1) * interval * index)
}

const firstIndexAfter = (rule: Recurrence, date: string) => {
  const longestStep = LONGEST_STEP_DAYS[rule.frequency] * (rule.interval ?? 1)
  let index = Math.max(0, Math.floor(daysBetween(rule.anchor_date, date) / longestStep))
  while (daysBetween(occurrence(rule, index), date) >= 0) index++
  return index
}

export const occurrenceAfter = (rule: Recurrence, date: string): string => occurrence(rule, firstIndexAfter(rule, date))

export const occurrenceOnOrAfter = (rule: Recurrence, date: string): string => occurrenceAfter(rule, addDays(date, -1))

export const occurrencesBetween = (rule: Recurrence, from: string, to: string): Array<string> => {
  const first = firstIndexAfter(rule, addDays(from, -1))
  return Array.from({ length: firstIndexAfter(rule, to) - first }, (_, turn) => occurrence(rule, first + turn))
}

export const occurrenceOnOrBefore = (rule: Recurrence, date: string): string | undefined => {
  const index = firstIndexAfter(rule, date)
  return index === 0 ? undefined : occurrence(rule, index - 1)
}
