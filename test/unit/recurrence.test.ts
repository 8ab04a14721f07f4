import { FastCheck } from "effect"
import { expect, it } from "vitest"
import { occurrenceAfter, occurrenceOnOrAfter, occurrenceOnOrBefore } from "../../src/domain/dates/recurrence.ts"
import { anyDate, between, daysAfter, holds, isMonthEnd, walk } from "../fixtures/dates.ts"

const anyRule = FastCheck.record({
  anchor_date: anyDate,
  frequency: FastCheck.constantFrom("weekly", "monthly", "yearly"),
  interval: FastCheck.constantFrom(undefined, 1, 2, 3)
})

const fallsOn =
  ({ anchor_date, frequency, interval = 1 }) =>
  (date) => {
    if (date < anchor_date) return false
    if (frequency === "weekly") return ((new Date(date) - new Date(anchor_date)) / 86_400_000) % (7 * interval) === 0
    const [[year, month, day], [anchorYear, anchorMonth, anchorDay]] = [date, anchor_date].map((text) =>
      text.split("-").map(Number)
    )
    const months = (year - anchorYear) * 12 + month - anchorMonth
    const isTheDay = day === anchorDay || (day < anchorDay && isMonthEnd(date))
    return isTheDay && months % (frequency === "yearly" ? 12 * interval : interval) === 0
  }

it("finds the occurrences that a walk through the calendar finds", () =>
  holds(anyRule, between(-40, 9000), (rule, days) => {
    const date = daysAfter(rule.anchor_date, days)
    expect(occurrenceOnOrAfter(rule, date)).toBe(walk(date, fallsOn(rule)))
    expect(occurrenceAfter(rule, date)).toBe(walk(daysAfter(date, 1), fallsOn(rule)))
  }))

it("finds the latest occurrence, and none before the anchor", () =>
  holds(anyRule, between(-40, 9000), (rule, days) => {
    const date = daysAfter(rule.anchor_date, days)
    const latest = occurrenceOnOrBefore(rule, date)
    if (days < 0) return latest === undefined
    return fallsOn(rule)(latest) && latest <= date && walk(daysAfter(latest, 1), fallsOn(rule)) > date
  }))
