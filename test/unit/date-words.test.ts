import { Either, FastCheck } from "effect"
import { describe, expect, it } from "vitest"
import { readBirthday, readBound, readDate, readInstant, readPartialDate } from "../../src/domain/dates/date-words.ts"
import { momentAt } from "../../src/domain/dates/zones.ts"
import { anyDate, anyZonedInstant, between, daysAfter, holds, walk, wallClock } from "../fixtures/dates.ts"

/** Tuesday 15 April, at half past nine in the evening. */
const NOW = momentAt(Date.parse("2031-04-16T04:30:00Z"), "America/Los_Angeles")
const said = Either.merge

describe("a date", () => {
  it.each([
    ["Friday", "2031-04-11", "2031-04-18"],
    ["Tuesday", "2031-04-15", "2031-04-15"],
    ["3 June", "2030-06-03", "2031-06-03"],
    ["Feb 1st", "2031-02-01", "2032-02-01"],
    ["25/12", "2030-12-25", "2031-12-25"]
  ])("%s leans back to %s or forward to %s", (text, past, future) => {
    expect(["past", "future"].map((lean) => said(readDate(text, NOW, lean)))).toEqual([past, future])
  })

  it.each([
    ["next Tuesday", "2031-04-22"],
    ["day after tomorrow", "2031-04-17"],
    ["in a fortnight", "2031-04-29"],
    ["a week from today", "2031-04-22"],
    ["3 days", "2031-04-18"],
    ["9 July 1977", "1977-07-09"],
    ["1977/7/9", "1977-07-09"],
    ["7/19/1977", "1977-07-19"],
    ["2031-05-01T23:30:00-11:00", "2031-05-01"]
  ])("%s is %s", (text, date) => expect(said(readDate(text, NOW, "future"))).toBe(date))

  it.each([
    ["05/06/2031", /ambiguous/],
    ["2031-02-29", /impossible/],
    ["31 April 2031", /impossible/],
    ["2031-04-15T25:00", /impossible/],
    ["19/7/77", /four digits/],
    ["May 2031", /names no day/],
    ["0800-12-25", /outside the years/],
    ["in 99999999 years", /not a date/],
    ["not before Friday", /not a date/],
    ["Monday to Friday", /not a date/]
  ])("%s is refused", (text, why) => expect(Either.getOrThrow(Either.flip(readDate(text, NOW, "future")))).toMatch(why))

  it.each([
    ["2031-01-31", "in a month", "2031-02-28"],
    ["2031-03-31", "last month", "2031-02-28"],
    ["2031-08-31", "in 3 months", "2031-11-30"],
    ["2032-02-29", "next year", "2033-02-28"]
  ])("on %s, %s stops at the month's end", (today, text, date) => {
    expect(said(readDate(text, momentAt(Date.parse(today), "UTC"), "future"))).toBe(date)
  })

  it("counts days from the account's today, across clock changes", () =>
    holds(anyZonedInstant, between(2, 400), ({ millis, zone }, days) => {
      const today = wallClock(millis, zone).slice(0, 10)
      const shifts = {
        today: 0,
        yesterday: -1,
        "last night": -1,
        tomorrow: 1,
        "the day after tomorrow": 2,
        "the day before yesterday": -2,
        [`in ${days} days`]: days,
        [`${days} days ago`]: -days
      }
      for (const [text, shift] of Object.entries(shifts)) {
        expect(said(readDate(text, momentAt(millis, zone), "past")), text).toBe(daysAfter(today, shift))
      }
    }))

  it("finds the coming and the last Sunday in any zone", () =>
    holds(anyZonedInstant, ({ millis, zone }) => {
      const today = wallClock(millis, zone).slice(0, 10)
      const sundayFrom = (start) => walk(start, (date) => new Date(date).getUTCDay() === 0)
      expect(said(readDate("Sunday", momentAt(millis, zone), "future"))).toBe(sundayFrom(today))
      expect(said(readDate("Sunday", momentAt(millis, zone), "past"))).toBe(sundayFrom(daysAfter(today, -6)))
    }))

  it("never shifts with a zone", () => {
    const spelled = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" })
    holds(anyZonedInstant, anyDate, ({ millis, zone }, date) =>
      [date, spelled.format(new Date(date))].every(
        (text) => said(readDate(text, momentAt(millis, zone), "past")) === date
      )
    )
  })
})

describe("an instant", () => {
  it.each([
    ["today", "2031-04-16T04:30"],
    ["just now", "2031-04-16T04:30"],
    ["tonight", "2031-04-16T04:30"],
    ["2 hours ago", "2031-04-16T02:30"],
    ["yesterday", "2031-04-14T19:00"],
    ["60 days ago at 7pm", "2031-02-15T03:00"],
    ["yesterday 7pm UTC", "2031-04-14T19:00"],
    ["yesterday at 7pm", "2031-04-15T02:00"],
    ["2031-01-10 08:00", "2031-01-10T16:00"],
    ["2031-01-10T08:00+02", "2031-01-10T06:00"]
  ])("%s is %s", (text, instant) => expect(said(readInstant(text, NOW))).toBe(`${instant}:00.000Z`))

  it("stays on its day in every zone, inside that day's span", () =>
    holds(anyZonedInstant, ({ millis, zone }) => {
      const [day, now] = [wallClock(millis, zone).slice(0, 10), momentAt(NOW.millis, zone)]
      const [start, end] = ["start", "end"].map((side) => Date.parse(said(readBound(day, now, side))))
      const days = [start - 1, start, Date.parse(said(readInstant(day, now))), end, end + 1].map((at) =>
        wallClock(at, zone).slice(0, 10)
      )
      expect(days).toEqual([daysAfter(day, -1), day, day, day, daysAfter(day, 1)])
    }))

  it.each([
    ["2030", "2030-01-01T08", "2031-01-01T07"],
    ["last year", "2030-01-01T08", "2031-01-01T07"],
    ["last month", "2031-03-01T08", "2031-04-01T06"],
    ["2 months ago", "2031-02-15T08", "2031-02-16T07"]
  ])("the span %s runs from %s to %s", (text, start, end) => {
    expect(said(readBound(text, NOW, "start"))).toBe(`${start}:00:00.000Z`)
    expect(said(readBound(text, NOW, "end"))).toBe(`${end}:59:59.999Z`)
  })
})

it.each([
  ["2019", "2019"],
  ["in 2019", "2019"],
  ["May 2019", "2019-05"],
  ["June", "2030-06"],
  ["last month", "2031-03"],
  ["3 years ago", "2028"],
  ["yesterday", "2031-04-14"]
])("the partial date %s is %s", (text, date) => expect(said(readPartialDate(text, NOW))).toBe(date))

it.each([
  ["9 July 1977", "1977-07-09"],
  ["July 9", "--07-09"],
  ["29 February", "--02-29"],
  ["??-07-09", "--07-09"],
  ["around 1977", "~1977"],
  ["1977", "~1977"],
  ["40 years ago", "~1991"],
  ["2031-04-15", "2031-04-15"],
  ["2031-04-16", expect.stringMatching(/future/)],
  ["~2032", expect.stringMatching(/future/)],
  ["--02-30", expect.stringMatching(/impossible/)],
  ["July 1977", expect.stringMatching(/names no day/)]
])("reads the birthday %s", (text, birthday) => expect(said(readBirthday(text, NOW))).toEqual(birthday))

it("reads any run of date words as a real date or refuses it", () => {
  const words =
    "in ago next last of at the end 0 1 29 31 2031 9999 275760 days months years hours Feb Friday 7pm 23:59 UTC BC - / ."
  holds(FastCheck.array(FastCheck.constantFrom(...words.split(" ")), { minLength: 1, maxLength: 4 }), (parts) => {
    const text = parts.join(" ")
    for (const reading of [readDate(text, NOW, "future"), readInstant(text, NOW), readBound(text, NOW, "end")]) {
      if (Either.isRight(reading)) expect(new Date(reading.right).toISOString()).toContain(reading.right)
    }
  })
})
