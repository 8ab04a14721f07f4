import { formatDate, isLeapYear, partsOf } from "./calendar.ts"

export interface AgeRange {
  readonly min_age?: number
  readonly max_age?: number
}

/** Birthdays that sort after the first, and no later than the second. */
type Stretch = readonly [after: string, until: string]

export const isAged = (age: number | undefined, { min_age = 0, max_age = Infinity }: AgeRange): boolean =>
  age !== undefined && age >= min_age && age <= max_age

/** The Gregorian birthdays of the living who are of these ages today: the full dates, then the estimates. */
export const birthdaysAged = ({ min_age = 0, max_age = Infinity }: AgeRange, today: string): Array<Stretch> => {
  const { year, month, day } = partsOf(today)
  const isLeapDayMarked = month === 2 && day === 28 && !isLeapYear(year)
  const lastToBe = (age: number) =>
    formatDate({ year: Math.max(0, year - age), month, day: isLeapDayMarked ? 29 : day })
  const [after, until] = [lastToBe(max_age + 1), lastToBe(min_age)]
  return [
    [after, until],
    [`~${after.slice(0, 4)}`, `~${until.slice(0, 4)}`]
  ]
}
