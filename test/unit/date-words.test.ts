import { Either, FastCheck } from "effect"
import { describe, expect, it } from "vitest"
import {
  readBirthday,
  readBound,
  readDate,
  readDateAndTime,
  readEventDate,
  readInstant,
  readPartialDate,
  readTime
} from "../../src/domain/dates/date-words.ts"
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

const at = (instant) => momentAt(Date.parse(instant), "UTC")

describe("a span", () => {
  it.each([
    ["this week", "04-14", "04-20", "04-14", "04-15"],
    ["last week", "04-07", "04-13", "04-08", "04-08"],
    ["next week", "04-21", "04-27", "04-22", "04-22"],
    ["the week after next", "04-28", "05-04", "04-29", "04-29"],
    ["the week of 2 April 2031", "03-31", "04-06", "04-02", "04-02"],
    ["the past week", "04-08", "04-15", "04-08", "04-15"],
    ["the last 30 days", "03-16", "04-15", "03-16", "04-15"],
    ["earlier this week", "04-14", "04-15", "04-14", "04-15"],
    ["early next week", "04-21", "04-23", "04-21", "04-21"],
    ["the week before 10 April 2031", "04-03", "04-09", "04-03", "04-03"],
    ["last weekend", "04-12", "04-13", "04-13", "04-13"],
    ["at the weekend", "04-12", "04-13", "04-12", "04-19"],
    ["this month", "04-01", "04-30", "04-01", "04-15"],
    ["this quarter", "04-01", "06-30", "04-01", "04-15"],
    ["this year", "01-01", "12-31", "01-01", "04-15"]
  ])("%s runs from %s to %s, happened on %s and is due on %s", (text, ...days) => {
    const now = at("2031-04-15T09:00Z")
    const readings = [
      readBound(text, now, "start"),
      readBound(text, now, "end"),
      readDate(text, now, "past"),
      readDate(text, now, "future")
    ]
    expect(readings.map((reading) => said(reading).slice(5, 10))).toEqual(days)
  })

  it.each([
    ["Tuesday last week", "2031-04-08"],
    ["Monday this week", "2031-04-14"],
    ["next week on Friday", "2031-04-25"],
    ["Saturday in 3 weeks", "2031-05-10"],
    ["a week on Friday", "2031-04-25"],
    ["this coming Friday", "2031-04-18"],
    ["end of the month", "2031-04-30"],
    ["the end of February", "2032-02-29"],
    ["mid-May", "2031-05-15"],
    ["the 31st", "2031-05-31"],
    ["5th of next month", "2031-05-05"],
    ["the first Monday of June", "2031-06-02"],
    ["12 June next year", "2032-06-12"],
    ["two days before January 14th", "2032-01-12"],
    ["Friday 18 April", "2031-04-18"],
    ["Monday 14 April", "2031-04-14"],
    ["Christmas", "2031-12-25"],
    ["last Christmas Eve", "2030-12-24"],
    ["a week before Christmas", "2031-12-18"],
    ["the Friday before Christmas", "2031-12-19"],
    ["the weekend after 3 May", "2031-05-10"],
    ["Monday next weekend", "2031-04-28"],
    ["New Year’s Eve", "2031-12-31"],
    ["New Year's Day 2034", "2034-01-01"]
  ])("%s is due on %s", (text, date) => expect(said(readDate(text, NOW, "future"))).toBe(date))

  it.each([
    ["Thursday 18 April", /contradicts/],
    ["Thursday 2031-04-18", /contradicts/],
    ["Friday in 2 days", /contradicts/],
    ["tomorrow, Friday", /contradicts/],
    ["last Friday 18 April", /contradicts/],
    ["next Monday 14 April 2031", /contradicts/],
    ["Wednesday next weekend", /contradicts/],
    ["May 32", /impossible/],
    ["the fifth Tuesday of June", /impossible/],
    ["29 February next year at 25:00", /impossible/],
    ["next next Monday", /not a date/],
    ["last summer", /not a date/],
    ["mon ".repeat(25), /not a date/]
  ])("%s is refused", (text, why) => expect(Either.getOrThrow(Either.flip(readDate(text, NOW, "future")))).toMatch(why))

  it.each([
    ["2031-03-31", "a month before 2 June", "2031-05-02"],
    ["2031-01-30", "a month after 31 January", "2031-02-28"],
    ["2031-01-31", "in 1 month and 2 days", "2031-03-02"],
    ["2031-04-20", "this weekend", "2031-04-20"],
    ["2031-04-20", "this coming weekend", "2031-04-26"],
    ["2031-12-31", "next Monday", "2032-01-05"],
    ["2031-12-25", "next Christmas", "2032-12-25"]
  ])("on %s, %s is %s", (today, text, date) => expect(said(readDate(text, at(today), "future"))).toBe(date))

  it.each([
    ["11pm", "2031-04-14T23:00"],
    ["last night", "2031-04-14T20:00"],
    ["last night at 11", "2031-04-14T23:00"],
    ["last night at 12:30am", "2031-04-15T00:30"],
    ["tonight at 9", "2031-04-14T21:00"],
    ["midnight", "2031-04-15T00:00"],
    ["this afternoon", "2031-04-14T15:00"],
    ["last night at 2am", "2031-04-14T02:00"],
    ["Tuesday night", "2031-04-08T20:00"],
    ["at 9", "2031-04-14T21:00"],
    ["yesterday at midnight", "2031-04-14T23:59"],
    ["half a day ago", "2031-04-14T13:00"],
    ["Tuesday at 11pm", "2031-04-08T23:00"]
  ])("at one in the morning, %s happened at %s", (text, instant) => {
    expect(said(readInstant(text, at("2031-04-15T01:00Z")))).toBe(`${instant}:00.000Z`)
  })

  it.each([
    ["tomorrow at 3pm", "2031-04-16T15:00"],
    ["at 3 tomorrow", "2031-04-16T15:00"],
    ["2031-04-16T03:00", "2031-04-16T03:00"],
    ["9am", "2031-04-16T09:00"],
    ["Tuesday 9am", "2031-04-22T09:00"],
    ["at 10", "2031-04-15T22:00"],
    ["New Year's Eve at midnight", "2031-12-31T23:59"],
    ["in 3 hours", "2031-04-16T00:30"],
    ["Friday night at 1am", "2031-04-19T01:00"],
    ["Friday 3pm EDT", "2031-04-18T12:00"],
    ["tomorrow morning", "2031-04-16"],
    ["2031-04-20T00:00:00", "2031-04-20"],
    ["2031-04-20T02:00:00Z", "2031-04-20"]
  ])("%s is due at %s", (text, due) => expect(said(readDateAndTime(text, NOW))).toBe(due))

  it.each([
    ["3pm", "15:00"],
    ["9:05", "09:05"],
    ["at noon", "12:00"],
    ["00:00", "00:00"],
    ["midnight", "00:00"],
    ["7.30 p.m.", "19:30"],
    ["25:00", expect.stringMatching(/not a time/)],
    ["morning", expect.stringMatching(/not a time/)],
    ["Friday", expect.stringMatching(/not a time/)]
  ])("reads the time %s", (text, time) => expect(said(readTime(text, NOW))).toEqual(time))

  it.each([
    ["May", "2031-05"],
    ["September", "2030-09"],
    ["next September", "2031-09"],
    ["this Friday", "2031-04-18"],
    ["Friday", "2031-04-11"],
    ["9 September", "--09-09"],
    ["3 May 48", "1948-05-03"],
    ["May '19", "2019-05"],
    ["12 months ago", "2030-04"]
  ])("an event in %s is dated %s", (text, date) => expect(said(readEventDate(text, NOW))).toBe(date))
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
  ["9 July 45", "1945-07-09"],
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

it("takes this December, looking back in January, for the one that has been", () =>
  expect(said(readPartialDate("this December", at("2032-01-03")))).toBe("2031-12"))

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

describe("a day that is pointed at", () => {
  it.each([
    ["next 9 March", "2032-03-09"],
    ["this coming 1 May", "2031-05-01"],
    ["last 1 May", "2030-05-01"],
    ["the coming 14th", "2031-05-14"],
    ["the 17th", "2031-04-17"],
    ["the 12th", "2031-04-12"]
  ])("%s is %s for a life event", (text, day) => expect(said(readEventDate(text, NOW))).toBe(day))

  it("is not a day that has its year already", () => {
    expect(Either.isLeft(readEventDate("next 9 March 2020", NOW))).toBe(true)
  })
})

describe("an interaction on a feast", () => {
  const advent = momentAt(Date.parse("2031-12-21T15:00:00Z"), "UTC")
  it.each([
    ["Boxing Day", "2031-12-26T12:00:00.000Z"],
    ["Christmas Day at 2pm", "2031-12-25T14:00:00.000Z"],
    ["last Christmas", "2030-12-25T12:00:00.000Z"],
    ["Christmas 2029", "2029-12-25T12:00:00.000Z"],
    ["Valentine's Day", "2031-02-14T12:00:00.000Z"]
  ])("%s, said on 21 December, is at %s", (text, instant) => expect(said(readInstant(text, advent))).toBe(instant))
})

it("takes no birthday from a day of the month alone", () => {
  expect(said(readBirthday("the 16th", NOW))).toMatch(/^names no month/)
})
