// What PostgreSQL refuses or cuts short, and SQLite does not.
import { expect, it } from "@effect/vitest"
import { addPerson, call, listed, manage, withCrm } from "../fixtures/crm.ts"

/** Three bytes each, in an order that does not compress. */
const han = (length, salt = 0) =>
  Array.from({ length }, (_, n) => String.fromCodePoint(0x4e00 + (((n + salt) ** 2 * 7919) % 20_011))).join("")

const found = (query) => listed("global_search", { query }, "id")

it.effect(
  "keeps names that are longer than an index's entry",
  withCrm(function* () {
    // The last letter of each folds into eighteen.
    const long = (salt) => han(150, salt) + "\ufdfa".repeat(50)
    const names = { first_name: long(1), middle_name: long(200), last_name: long(400), nickname: long(600) }
    const { id } = yield* call("contact_create", names)
    expect(yield* call("contact_get", { contact_id: id })).toMatchObject(names)
    const name = han(40) + "\ufdfa".repeat(60)
    expect(yield* manage("tag", "create", { name })).toMatchObject({ name })
    expect(yield* manage("activity_type", "create", { name })).toMatchObject({ name })
    expect(yield* found(han(8, 400))).toEqual([id])
  })
)

it.effect(
  "keeps the text around a NUL",
  withCrm(function* () {
    const { id } = yield* addPerson("Ilse Marrow")
    const note = yield* manage("note", "create", { contact_id: id, body: "Tunes\0accordions" })
    expect(note.body).toMatch(/^Tunes.?accordions$/)
    yield* call("food_preferences_upsert", { contact_id: id, allergies: ["sesame \0 seeds"] })
    expect(yield* found("sesame \0")).toEqual([id])
  })
)

it.effect(
  "finds a phrase past the last position, one of a much repeated word, and a very long word",
  withCrm(function* () {
    const { id: contact_id } = yield* addPerson("Ilse Marrow")
    const word = `z${"qx".repeat(2000)}`
    const bodies = {
      風車小屋: `${han(20_000)}風車小屋`,
      雪山道: `${"雪山川".repeat(300)}雪山道`,
      [word.slice(0, 300)]: word
    }
    for (const [query, body] of Object.entries(bodies)) {
      const { id } = yield* manage("note", "create", { contact_id, body })
      expect(yield* found(query), query).toEqual([id])
    }
  })
)
