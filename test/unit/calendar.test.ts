import { expect, it } from "vitest"
import { calendarPath, readCalendarFileName } from "../../src/domain/access/calendar-link.ts"
import {
  addDays,
  addMonths,
  daysBetween,
  isPartialDate,
  isRealDate,
  lastDayOf,
  weekdayOf
} from "../../src/domain/dates/calendar.ts"
import { newId } from "../../src/domain/schema/ids.ts"
import { anyDate, between, daysAfter, holds } from "../fixtures/dates.ts"

it("adds and counts days", () =>
  holds(anyDate, between(-40_000, 40_000), (date, days) => {
    expect(addDays(date, days)).toBe(daysAfter(date, days))
    expect(daysBetween(date, daysAfter(date, days))).toBe(days)
  }))

it("names weekdays as Intl does", () => {
  const format = new Intl.DateTimeFormat("en", { weekday: "long", timeZone: "UTC" })
  holds(anyDate, (date) => weekdayOf(date) === format.format(new Date(date)))
})

it.each([
  ["2031-01-31", 1, "2031-02-28"],
  ["2032-01-31", 1, "2032-02-29"],
  ["2096-02-29", 48, "2100-02-28"],
  ["2031-03-31", -4, "2030-11-30"]
])("%s and %i months is %s", (date, months, expected) => expect(addMonths(date, months)).toBe(expected))

it("knows which dates exist", () => {
  expect(["2000-02-29", "2032-02-29", "2031-12-31"].filter((date) => !isRealDate(date))).toEqual([])
  expect(["2100-02-29", "2031-04-31", "2031-13-01", "2031-00-10", "2031-4-1", ""].filter(isRealDate)).toEqual([])
  expect(["2019", "2019-05", "2019-13", "2019-5", "19"].filter(isPartialDate)).toEqual(["2019", "2019-05"])
})

it("finds the last day of a year, a month or a day", () => {
  expect(["2032", "2032-02", "2032-02-03"].map(lastDayOf)).toEqual(["2032-12-31", "2032-02-29", "2032-02-03"])
})

it("makes ids that sort by their making, within a millisecond and across centuries", () => {
  const ids = [2031, 2031, 2031, 2058, 2060, 2400].map((year) => newId(Date.UTC(year)))
  expect([...new Set(ids)].sort()).toEqual(ids)
})

it("reads back a calendar link, and nothing else", () => {
  const fileName = calendarPath("crm_7", "0a1b").split("/").at(-1)
  expect(readCalendarFileName(fileName)).toEqual({ crmId: "crm_7", secret: "0a1b" })
  expect(readCalendarFileName("../crm_0a1b.ics")).toBeUndefined()
})
