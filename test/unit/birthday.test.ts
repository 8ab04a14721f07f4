import { expect, it } from "vitest"
import { ageOn, birthdayAtAge, birthdayForAge, birthdayMode, nextBirthday } from "../../src/domain/dates/birthday.ts"
import { chineseDate } from "../../src/domain/dates/chinese.ts"
import { dateOfKey, nextKeyRanges } from "../../src/domain/dates/yearly.ts"
import { anyDate, between, daysAfter, holds, marksBirthday, walk } from "../fixtures/dates.ts"

const EVERY_MONTH_DAY = Array.from({ length: 366 }, (_, day) => daysAfter("2032-01-01", day).slice(5))

it("tells the three modes apart", () => {
  expect(["1984-04-18", "--04-18", "~1984"].map(birthdayMode)).toEqual(["full_date", "month_day", "approximate_age"])
})

it("finds the next birthday that a walk through the calendar finds", () =>
  holds(anyDate, anyDate, (born, today) => {
    expect(nextBirthday(born.slice(5), today)).toBe(walk(today, marksBirthday(born.slice(5))))
  }))

it("adds a year of age on the day that the birthday is marked, and on no other", () =>
  holds(anyDate, between(1, 30_000), (born, days) => {
    const birthday = walk(daysAfter(born, days), marksBirthday(born.slice(5)))
    const age = Number(birthday.slice(0, 4)) - Number(born.slice(0, 4))
    expect([-1, 0, 1].map((shift) => ageOn(born, daysAfter(birthday, shift)))).toEqual([age - 1, age, age])
  }))

it("gives back the age that an estimate was made from", () =>
  holds(anyDate, between(0, 150), (today, age) => ageOn(birthdayForAge(age, today), today) === age))

it("writes four digits for an age reached before the year 1150", () => {
  expect(birthdayForAge(3, "1000-01-01")).toBe("~0997")
})

it("covers each birthday of a window once, soonest first", () =>
  holds(anyDate, between(0, 380), (today, days) => {
    const window = Array.from({ length: days + 1 }, (_, day) => daysAfter(today, day))
    const marked = window.flatMap((date) => [date.slice(5), ...(marksBirthday("02-29")(date) ? ["02-29"] : [])])
    const covered = nextKeyRanges("gregorian", today, daysAfter(today, days)).flatMap(({ first, last }) =>
      EVERY_MONTH_DAY.filter((day) => day >= first && day <= last)
    )
    expect(covered).toEqual([...new Set(marked)])
  }))

it.each([
  ["--04-14", 30, "2001-04-14"],
  ["--04-16", 30, "2000-04-16"],
  ["--02-29", 30, undefined],
  ["2001-04-14", 31, undefined]
])("on 15 April 2031, %s at the age of %i is %s", (birthday, age, expected) => {
  expect(birthdayAtAge(birthday, age, "2031-04-15")).toBe(expected)
})

it.each([
  [2027, "01-01", "2027-02-06"],
  [2030, "01-01", "2030-02-03"],
  [2024, "08-15", "2024-09-17"],
  [2023, "12-30", "2024-02-09"],
  [2024, "12-30", "2025-01-28"],
  [2025, "06-01", "2025-06-25"],
  [2025, "07-01", "2025-08-23"]
])("in the Chinese year %i, %s is %s", (year, monthDay, date) => expect(chineseDate(year, monthDay)).toBe(date))

it("finds each Chinese birthday's next date among the ranges, and ages its person on that day", () =>
  holds(anyDate, between(1, 12), between(1, 30), (today, month, day) => {
    const monthDay = [month, day].map((part) => String(part).padStart(2, "0")).join("-")
    const key = `c${monthDay}`
    const next = nextBirthday(key, today)
    const ranges = nextKeyRanges("chinese", today, daysAfter(today, 385))
    const holding = ranges.filter(({ first, last }) => first <= key && key <= last)
    expect(holding.map(({ year }) => dateOfKey(key, year))).toEqual([next])
    const [before, after] = [daysAfter(next, -1), next].map((date) => ageOn(`1800-${monthDay}`, date, "chinese"))
    expect(after - before).toBe(1)
  }))
