import { Either, Schema } from "effect"
import { expect, it } from "vitest"
import { Label, listOf, oneOf, Text } from "../../src/domain/schema/fields.ts"
import { shapeOf } from "../../src/domain/schema/shape.ts"
import { coerce } from "../../src/tools/framework/coerce.ts"

const shape = shapeOf(
  Schema.Struct({
    name: Label,
    body: Text,
    count: Schema.Number,
    flag: Schema.Boolean,
    kind: oneOf("phone_call", "email"),
    tags: listOf(Label, 3),
    people: listOf(Schema.Struct({ name: Label }))
  })
)

it.each([
  [
    { count: " 5 ", flag: "TRUE", name: 1984 },
    { count: 5, flag: true, name: "1984" }
  ],
  [
    { count: 0, flag: 0 },
    { count: 0, flag: false }
  ],
  [{ kind: "Phone Call" }, { kind: "phone_call" }],
  [{ tags: '["a", 2, null]' }, { tags: ["a", "2"] }],
  [{ tags: "salt, pepper" }, { tags: ["salt, pepper"] }],
  [{ tags: "[draft" }, { tags: ["[draft"] }],
  [{ name: '["not a list"]' }, { name: '["not a list"]' }],
  [{ people: '{"name":"Ilse"}' }, { people: [{ name: "Ilse" }] }],
  [
    { name: " Ilse ", body: "  indented\n" },
    { name: "Ilse", body: "  indented\n" }
  ],
  [{ name: "half \ud83e" }, { name: "half \ufffd" }],
  [{ name: null, body: "", count: " ", tags: [], people: "[]" }, {}],
  ['{"count":"2"}', { count: 2 }],
  [undefined, {}]
])("takes %j", (given, expected) => expect(coerce(shape, given)).toEqual(Either.right(expected)))

it.each([
  [{ surname: "Marrow" }, "invalid_input", /"surname".*name, body/],
  [{ constructor: 1 }, "invalid_input", /"constructor"/],
  [{ people: [{ name: "Ilse" }, { nam: "Teo" }] }, "invalid_input", /people\[1\]\.nam/],
  [{ count: "0x10" }, "invalid_input", /count must be a plain number/],
  [{ count: "1e999" }, "invalid_input", /count/],
  [{ count: true }, "invalid_input", /count/],
  [{ flag: "maybe" }, "invalid_input", /flag must be true or false/],
  [{ kind: "fax" }, "invalid_input", /one of phone_call, email/],
  [{ name: { first: "Ilse" } }, "invalid_input", /name must be one string, not an object/],
  [[1], "invalid_input", /arguments must be an object/],
  [{ tags: ["a", "b", "c", "d"] }, "limit_exceeded", /tags.* 3 items/]
])("refuses %j", (given, code, message) => {
  expect(Either.getOrThrow(Either.flip(coerce(shape, given)))).toMatchObject({
    code,
    message: expect.stringMatching(message)
  })
})

it("holds names to 500 characters and other text to 25,000", () => {
  expect(Either.isRight(coerce(shape, { name: "🦘".repeat(500), body: "x".repeat(25_000) }))).toBe(true)
  expect(coerce(shape, { name: "x".repeat(501) }).left.message).toMatch(/name.* 500 characters/)
  expect(coerce(shape, { body: "x".repeat(25_001) }).left.message).toMatch(/body.* 25000 characters/)
})

it("refuses a JSON string that is nested too deeply to print", () => {
  expect(coerce(shape, { tags: "[".repeat(50_000) + "]".repeat(50_000) }).left.code).toBe("invalid_input")
})
