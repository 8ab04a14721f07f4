import { expect, it } from "vitest"
import { START } from "../../fixtures/crm.ts"
import { startDelivery } from "../../fixtures/delivery.ts"

const HOUR = 3_600_000
const ZONES = ["Europe/Berlin", "America/New_York", "Pacific/Kiritimati", "Pacific/Pago_Pago", "Australia/Lord_Howe"]

const seeded = (seed) => () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647
const dayAfter = (date, days) => new Date(Date.parse(date) + days * 24 * HOUR).toISOString().slice(0, 10)
/** By Intl, so that the expectation shares no arithmetic with Mob. */
const wallClock = (millis, timeZone) => new Date(millis).toLocaleString("sv-SE", { timeZone }).slice(0, 16)

/** Gives every telling that the year calls for: what it is about, and the wall time at which it is due. */
const populate = async ({ person, remind, tool }, random) => {
  const expected = []
  const someDay = () => dayAfter("2031-05-01", Math.floor(random() * 330))
  const expectOn = (title, date, due = `${date} 08:00`) => expected.push({ about: `${title} ${date}`, due })
  for (const [number, date] of ["2032-02-29", ...Array.from({ length: 9 }, someDay)].entries()) {
    await person(`Friend${number}`, { birthday: `--${date.slice(5)}` })
    for (const ahead of [7, 0]) expectOn(`Friend${number}'s birthday`, date, `${dayAfter(date, -ahead)} 08:00`)
    const due_date = someDay()
    await tool("task_manage", { action: "create", title: `Task ${number}`, due_date })
    expectOn(`Task ${number}`, due_date)
  }
  // 02:30 on a Sunday is the time that the clocks skip and repeat.
  for (const [title, first, time] of [
    ["Night", "2031-04-20", "02:30"],
    ["Bins", "2031-04-22"],
    ["Late", "2031-04-24", "23:45"]
  ]) {
    await remind(title, first, { frequency: "weekly", time })
    for (let week = 0; week < 56; week++) {
      const date = dayAfter(first, 7 * week)
      expectOn(title, date, time && `${date} ${time}`)
    }
  }
  return expected
}

it.each([7])(
  "in a year of clock changes, travel, downtime and failing channels, each message goes once (seed %i)",
  async (seed) => {
    const random = seeded(seed)
    const mob = await startDelivery({ timezone: ZONES[0] })
    const { webhook: steady, ntfy: flaky } = mob
    await mob.addChannel("ntfy")
    const expected = await populate(mob, random)
    const processes = [mob, mob.newProcess()]
    const met = { travels: 0, downtimes: 0, outages: 0 }
    const told = []
    let [now, timezone, furthest, outageEnd] = [Date.parse(START), ZONES[0], "", 0]

    while (now < Date.parse("2032-04-15") || flaky.state === "failing") {
      const isDown = random() < 0.03
      met.downtimes += Number(isDown)
      now += Math.floor((isDown ? 24 + random() * 72 : 1 + random() * 22) * HOUR)
      mob.clock.set(now)
      if (!isDown && random() < 0.03) {
        timezone = ZONES[++met.travels % ZONES.length]
        await mob.configure({ timezone })
      }
      if (flaky.state === "working" && random() < 0.1) [outageEnd] = [now + 20 * HOUR, met.outages++]
      flaky.state = now < outageEnd ? "failing" : "working"

      const before = steady.sent.length
      await Promise.all(processes.map(({ deliver }) => deliver()))
      const wall = wallClock(now, timezone)
      const items = steady.sent.slice(before).flatMap(({ items }) => items)
      // A digest also says what is coming later that day.
      told.push(
        ...items
          .filter(({ date, time }) => !time || `${date} ${time}` <= wall)
          .map(({ title, date }) => `${title} ${date}`)
      )
      if (wall > furthest) furthest = wall
      const due = expected.filter(({ due }) => due <= furthest).map(({ about }) => about)
      expect(told.toSorted(), `at ${wall} in ${timezone}`).toEqual(due.sort())
      expect(steady.sent.length - before).toBeLessThanOrEqual(1)
    }

    const contents = ({ sent }) => sent.map(({ items }) => items.map(({ id, date }) => id + date).join()).sort()
    expect(contents(flaky)).toEqual(contents(steady))
    expect(new Set(flaky.sent.map(({ id }) => id)).size).toBe(flaky.sent.length)
    expect(flaky.tried.length).toBeGreaterThan(flaky.sent.length)
    expect(Math.min(...Object.values(met), told.length / 30)).toBeGreaterThan(5)
  },
  180_000
)
