import { expect, it } from "vitest"
import { present, RESULT_LIMIT } from "../../src/tools/framework/present.ts"

const INSTANT = "2031-04-15T09:30:00.000Z"
const idOf = (index) => String(index).padStart(14, "0")
const pageOf = (fields) => ({
  data: Array.from({ length: 100 }, (_, index) => ({ id: idOf(index), contact_id: idOf(index), ...fields })),
  total: 100
})

it("leaves out nulls at every depth, and keeps false, zero and empty lists", () => {
  const { json, text } = present({ a: null, b: undefined, c: false, rows: [{ d: null, e: 0 }], none: [] }, "UTC")
  expect(text).toBe('{"c":false,"rows":[{"e":0}],"none":[]}')
  expect(json).toStrictEqual(JSON.parse(text))
})

it("gives instants the account's offset, and leaves dates and the user's text alone", () => {
  expect(present({ created_at: INSTANT, occurred_at: "2019-05", body: INSTANT }, "Asia/Kathmandu").json).toEqual({
    created_at: "2031-04-15T15:15:00+05:45",
    occurred_at: "2019-05",
    body: INSTANT
  })
})

it("cuts the prose of a row and says so, but not that of the record itself", () => {
  const body = "x".repeat(5000)
  expect(present({ body, notes: [{ body }, { body: "short" }] }, "UTC").json).toEqual({
    body,
    notes: [{ body: `${"x".repeat(999)}…`, truncated: true }, { body: "short" }]
  })
})

it("gives up timestamps before anything that the user wrote or asked for", () => {
  const fields = {
    title: "t".repeat(60),
    contact_name: "n".repeat(40),
    reminder_date: "2031-04-20",
    days_until: 5,
    is_overdue: false
  }
  const { json } = present(pageOf({ created_at: INSTANT, updated_at: INSTANT, ...fields }), "UTC")
  expect(json.data[99]).toMatchObject(fields)
  expect(json.data[99]).not.toHaveProperty("updated_at")
})

it.each(["x", '"', "\u0001", "🦘"])("fits a hundred rows full of %j, each with its ids and amount", (character) => {
  const long = character.repeat(2000)
  const wordy = Object.fromEntries(
    ["title", "contact_name", "description", "location", "url", "label"].map((name) => [name, long])
  )
  const { json, text } = present(
    pageOf({ ...wordy, people: Array(4).fill({ id: idOf(0), name: long }), amount: 12.5 }),
    "UTC"
  )
  expect(text.length).toBeLessThanOrEqual(RESULT_LIMIT)
  expect(text).not.toContain("\\ud")
  expect(json.data).toHaveLength(100)
  expect(json.data[99]).toMatchObject({ id: idOf(99), contact_id: idOf(99), amount: 12.5, truncated: true })
})

it("cuts the record's own text only when nothing else will do", () => {
  const { json, text } = present({ id: "a", one: "x".repeat(25_000), other: "y".repeat(25_000) }, "UTC")
  expect(text.length).toBeLessThanOrEqual(RESULT_LIMIT)
  expect(json).toMatchObject({ id: "a", truncated: true })
})
