import { expect, it } from "@effect/vitest"
import { Clock, Effect, FastCheck as fc } from "effect"
import { isDeepStrictEqual } from "node:util"
import { CrmDatabase } from "../../src/services/database.ts"
import { toolNamed, TOOLS } from "../../src/tools/catalog.ts"
import { addPerson, attempt, call, withCrm } from "../fixtures/crm.ts"
import { everyRow, seedEveryRecord } from "../fixtures/every-record.ts"

/** `FUZZ_SEEDS=100` makes a long run. */
const SEEDS = Array.from({ length: Number(process.env.FUZZ_SEEDS ?? 2) }, (_, index) => index + 1)
const CALLS_PER_SEED = 700

const pick = (...values) => fc.constantFrom(...values)
const mostly = (usual, rare, weight = 8) => fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 })

const oddText = fc.oneof(
  pick(
    "'",
    '"); --',
    "%_!",
    "\0",
    "\u200b",
    "\ud83e",
    "__proto__",
    "constructor",
    "me",
    "NEAR(",
    "$&",
    "山田",
    "ﷺ".repeat(500),
    "🦘".repeat(500),
    "\n.".repeat(12_500)
  ),
  fc.string({ unit: "binary" })
)
const dates = mostly(
  pick(
    "today",
    "yesterday",
    "next Friday",
    "29 February",
    "2031-01-31",
    "2031-04-20",
    "1984-04-18",
    "2031-03-30T02:30"
  ),
  pick("1000-01-01", "2999-12-31", "2999-12-31T23:59:59-23:59", "2019", "--02-29", "~1000", "in 900 years", "3/4/2031"),
  3
)
const numbers = mostly(pick(1, 2, 3, 30, 100), pick(0, -0, -1, 0.1, 150, 36_500, 1e9, 1e12, 2 ** 53, 1e308, 5e-324), 4)
const junk = fc.oneof(fc.jsonValue({ maxDepth: 2 }), oddText, numbers)

const TEXT_BY_NAME = [
  [/currency/, ["usd", "JPY", "KWD", "DEM"]],
  [/timezone/, ["Pacific/Kiritimati", "Pacific/Pago_Pago", "America/Santiago"]],
  [/relationship|inverse/, ["mother", "friend", "custom", "family", "landlord"]],
  [/color/, ["#36f"]],
  [/activity_type/, ["Coffee", "Rehearsal"]],
  [/./, ["Ilse", "Teo", "Marrow", "band", "sesame", "ilse@marrow.test", "555 0101"]]
]

/** Stands for an id that is chosen when the call is made, among those that the CRM then holds. */
const someId = (kind) => fc.nat().map((index) => (ids) => ids(kind, index))

const valueFor = (name, shape, owner) => {
  if (shape.type === "object") {
    const properties = Object.entries(shape.properties).filter(([key]) => key !== "form")
    const entries = properties.map(([key, property]) => {
      const value = mostly(valueFor(key, property, shape), junk, 60)
      return [
        key,
        shape.required.includes(key) ? value : mostly(fc.constant(undefined), value, Math.ceil(properties.length / 3))
      ]
    })
    return fc.record(Object.fromEntries(entries))
  }
  if (shape.type === "array") return fc.array(valueFor(name, shape.items, owner), { minLength: 1, maxLength: 3 })
  if (shape.type !== "string") return shape.type === "number" ? numbers : fc.boolean()
  if (shape.choices) return pick(...shape.choices)
  if (name === "clear") return pick(...Object.keys(owner.properties))
  if (name === "id" || name === "undo") return mostly(someId(), someId("contact"))
  if (/contact/.test(String(shape.words)))
    return mostly(someId("contact"), pick("me", "Ilse", "teo brandvold", "Nobody"), 4)
  if (shape.words && shape.words !== "upper_case") return dates
  return mostly(pick(...TEXT_BY_NAME.find(([pattern]) => pattern.test(name))[1]), oddText, 4)
}

const OPERATIONS = TOOLS.flatMap((tool) => [...tool.operations].map(([action, { shape }]) => ({ tool, action, shape })))

const anyCall = fc.oneof(
  ...OPERATIONS.map(({ tool, action, shape }) => {
    const wellShaped = valueFor("", shape).map((args) => ({ ...args, ...(action && { action }) }))
    const misshapen = fc.oneof(junk, fc.dictionary(pick("extra", ...Object.keys(tool.shape.properties)), junk))
    return fc.record({
      name: fc.constant(tool.name),
      args: mostly(wellShaped, misshapen),
      hoursLater: pick(0, 0, 1, 30, 200)
    })
  })
)

const withIds = (value, ids) => {
  if (typeof value === "function") return value(ids)
  if (Array.isArray(value)) return value.map((item) => withIds(item, ids))
  return value && typeof value === "object"
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withIds(item, ids)]))
    : value
}

const idsIn = (rows, toolName) => (kind, index) => {
  const stem = (kind ?? toolName.replace(/_[a-z]+$/, "")).replace(/y$/, "ie")
  const records = rows[`${stem}s`] ?? rows[`${stem}es`] ?? rows.contacts
  return records[index % records.length]?.id
}

/** Moving the test clock would run every tick of each background timer on the way. */
const at = (millis, effect) =>
  Effect.clockWith((clock) =>
    Effect.withClock(effect, Object.create(clock, { currentTimeMillis: { value: Effect.succeed(millis) } }))
  )

it.effect.each(SEEDS)("any call gives a result or a typed error, and a refused one changes nothing (seed %i)", (seed) =>
  withCrm(function* () {
    yield* seedEveryRecord
    yield* call("contact_delete", { contact_id: (yield* addPerson("Ilse Verhoef")).id })
    const { sql, all, revision } = yield* CrmDatabase
    let rows = yield* everyRow
    let [successes, millis] = [0, yield* Clock.currentTimeMillis]
    for (const { name, args: template, hoursLater } of fc.sample(anyCall, { seed, numRuns: CALLS_PER_SEED })) {
      millis += hoursLater * 3_600_000
      const args = withIds(template, idsIn(rows, name))
      const [before, revisionBefore] = [rows, yield* revision]
      const { isError, json, text } = yield* at(millis, attempt(name, args))
      const story = `${name} ${JSON.stringify(args)?.slice(0, 600)} gave ${text.slice(0, 300)}`
      if ((yield* revision) !== revisionBefore) rows = yield* everyRow
      if (isError) {
        expect(json.error.code, story).toMatch(/^(invalid_input|not_found|ambiguous_contact|conflict|limit_exceeded)$/)
        expect(isDeepStrictEqual(rows, before), story).toBe(true)
      } else successes++
      const { resultLimit = 32_000 } = toolNamed(name).operations.get(args?.action) ?? {}
      expect(text.length, story).toBeLessThanOrEqual(resultLimit)
    }
    // Were most calls refused at the door, this would say little of the handlers.
    expect(successes).toBeGreaterThan(CALLS_PER_SEED / 3)
    expect(yield* all(sql`PRAGMA foreign_key_check`)).toEqual([])
  })()
)
