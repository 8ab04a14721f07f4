import { addDays, daysBetween } from "./calendar.ts"

/** Of the earlier notices of `date` that have fallen due, the latest. Those before it are overtaken, and never given. */
export const noticeDue = (daysBefore: ReadonlyArray<number>, date: string, today: string) => {
  const days = Math.min(...daysBefore.filter((notice) => notice >= daysBetween(today, date)))
  return Number.isFinite(days) ? { days, dueOn: addDays(date, -days) } : undefined
}
