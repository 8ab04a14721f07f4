import { expect, it } from "vitest"
import { dateAt, instantAt, instantOf, withOffset, zoneNamed } from "../../src/domain/dates/zones.ts"
import { anyZonedInstant, holds, wallClock } from "../fixtures/dates.ts"

it("has the same day as Intl", () =>
  holds(anyZonedInstant, ({ millis, zone }) => dateAt(millis, zone) === wallClock(millis, zone).slice(0, 10)))

it("writes an instant as the zone's clocks show it, and loses nothing", () =>
  holds(anyZonedInstant, ({ millis, zone }) => {
    const shown = withOffset(instantOf(millis), zone)
    expect(shown.slice(0, 19)).toBe(wallClock(millis, zone))
    expect(Date.parse(shown)).toBe(millis)
  }))

it("finds the first instant at which the clocks show a time", () =>
  holds(anyZonedInstant, ({ millis, zone }) => {
    const shown = wallClock(millis, zone)
    const found = Date.parse(instantAt(...shown.split("T"), zone))
    expect(wallClock(found, zone)).toBe(shown)
    expect(found).toBeLessThanOrEqual(millis)
  }))

it("moves a time that the clocks skip forward", () => {
  expect(instantAt("2031-03-09", "02:30", "America/Los_Angeles")).toBe("2031-03-09T10:30:00.000Z")
})

it.each([
  ["europe/oslo", "Europe/Oslo"],
  ["Asia/Kolkata", "Asia/Kolkata"],
  ["+02:00", undefined],
  ["Mars/Olympus", undefined]
])("the zone %s is %s", (name, expected) => expect(zoneNamed(name)).toBe(expected))
