import { FastCheck as fc } from "effect"
import ICAL from "ical.js"
import { expect, it } from "vitest"
import { addDays } from "../../../src/domain/dates/calendar.ts"
import { occurrenceAfter, occurrenceOnOrAfter } from "../../../src/domain/dates/recurrence.ts"
import { CALENDAR_END, CALENDAR_START, writeEvent } from "../../../src/formats/icalendar.ts"

const eventsOf = (event) => {
  const text =
    CALENDAR_START +
    writeEvent({ uid: "u", title: "T", updated_at: "2031-01-01T00:00:00.000Z", ...event }) +
    CALENDAR_END
  return new ICAL.Component(ICAL.parse(text))
    .getAllSubcomponents("vevent")
    .map((component) => new ICAL.Event(component))
}

const daysOf = (event, count) => {
  const iterator = event.iterator()
  const days = new Set()
  for (let next = iterator.next(); next && days.size < count; next = iterator.next()) days.add(next.toString())
  return [...days]
}

it("recurs on the days that Mob does", () => {
  const rule = fc.record({
    anchor_date: fc.constantFrom("2028-02-29", "2031-01-31", "2031-01-30", "2031-03-29", "2031-04-30", "2031-05-15"),
    frequency: fc.constantFrom("weekly", "monthly", "yearly"),
    interval: fc.integer({ min: 1, max: 5 })
  })
  fc.assert(
    fc.property(rule, fc.nat(500), (recurrence, later) => {
      const expected = [occurrenceOnOrAfter(recurrence, addDays(recurrence.anchor_date, later))]
      while (expected.length < 20) expected.push(occurrenceAfter(recurrence, expected.at(-1)))
      expect(daysOf(eventsOf({ date: expected[0], recurrence })[0], 20)).toEqual(expected)
    }),
    { seed: 6, numRuns: 200 }
  )
})

it("shows a snoozed turn on its new day, and the series after it", () => {
  const events = eventsOf({ date: "2031-02-03", recurrence: { anchor_date: "2031-01-31", frequency: "monthly" } })
  expect(events.map((event) => [event.uid, ...daysOf(event, 2)])).toEqual([
    ["u-moved@mob", "2031-02-03"],
    ["u@mob", "2031-02-28", "2031-03-31"]
  ])
})

it("keeps text as text, in an all-day event", () => {
  const title = `a;b,c\\d\nEND:VEVENT ${"😀".repeat(40)}`
  const [event] = eventsOf({ date: "2031-02-03", title })
  expect([event.summary, event.startDate.isDate, event.duration.toString()]).toEqual([title, true, "P1D"])
})
