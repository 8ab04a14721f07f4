import { expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc, Record } from "effect"
import { toolNamed, TOOLS } from "../../../src/tools/catalog.ts"
import { anyCall, idsIn, withIds } from "../../fixtures/any-call.ts"
import { addPerson, attempt, call, column, manage, withCrm } from "../../fixtures/crm.ts"
import { everyRow, giveEveryRecord, seedEveryRecord } from "../../fixtures/every-record.ts"
import { book, linesOf } from "../../fixtures/sync.ts"

/** `FUZZ_SEEDS=100` makes a long run. */
const SEEDS = Array.from({ length: Number(process.env.FUZZ_SEEDS ?? 3) }, (_, index) => index + 1)
const CHANGES_PER_SEED = 25

const LISTED_KINDS = "contact_method address custom_field relationship life_event reminder debt task tag activity_type"
const READS = [
  ...["note_list", "activity_list", "gift_list", "contacts_needing_attention"].map((tool) => [tool, {}]),
  ...["upcoming_birthdays", "upcoming_reminders", "agenda"].map((tool) => [tool, { days_ahead: 366 }]),
  ...LISTED_KINDS.split(" ").map((kind) => [`${kind}_manage`, { action: "list" }]),
  ["settings_manage", { action: "get" }],
  ["debt_manage", { action: "summary" }]
]

const QUERIES = ["ilse", "marrow", "teo", "band", "sesame", "555 0101"]

const withoutStamps = (value) =>
  JSON.parse(JSON.stringify(value, (key, part) => (key === "updated_at" ? undefined : part)))

const everyRead = Effect.gen(function* () {
  const people = yield* call("contact_list", { status: "all", per_page: 100 })
  const profiles = column(people, "id").map((contact_id) => ["contact_get", { contact_id }])
  const answers = yield* Effect.forEach([...READS, ...profiles], ([tool, args]) => call(tool, args))
  // The order of hits depends on the average length of a text, in which the trash counts too.
  const searches = yield* Effect.forEach(QUERIES, (query) =>
    Effect.map(call("global_search", { query, per_page: 100 }), ({ data }) =>
      data.toSorted((a, b) => a.id.localeCompare(b.id))
    )
  )
  // Which notifications have been raised and read is Mob's own doing, and no part of a change.
  const custom = yield* call("notification_list", { type: "custom" })
  // A member who returns to a group is listed last.
  const cards = Record.map(yield* book, (card) => linesOf(card).sort())
  return withoutStamps({ people, answers, searches, custom, cards })
})

/** Erasing and forgetting cannot be undone, and marking as read is no change. */
const isUndoable = ({ name, args }) => {
  const access = toolNamed(name).operations.get(args?.action)?.access
  return (
    access !== undefined &&
    access !== "read" &&
    !/permanent|change_manage|notification_read/.test(JSON.stringify([name, args]))
  )
}

const IMPORT = {
  name: "data_import",
  args: { content: "Name,Email,Company,Tags\nIlse Marrow,ilse@marrow.test,Kiln,choir\nOda Venn,,,band\n" }
}

it.effect.each(SEEDS)("random changes are undone in reverse and redone, and every read follows (seed %i)", (seed) =>
  withCrm(function* () {
    const { contact } = yield* seedEveryRecord
    yield* giveEveryRecord((yield* addPerson("Yara Marrow", { birthday: "--05-02" })).id, contact.id)
    const calls = fc.sample(
      fc.oneof({ arbitrary: anyCall, weight: 100 }, { arbitrary: fc.constant(IMPORT), weight: 1 }),
      { seed, numRuns: 400 }
    )

    const states = [yield* everyRead]
    const stories = []
    const offers = []
    for (const { name, args: template } of calls.filter(isUndoable)) {
      if (stories.length === CHANGES_PER_SEED) break
      const args = withIds(template, idsIn(yield* everyRow, name))
      if ((yield* attempt(name, args)).json.change_id === undefined) continue
      stories.push(`${name} ${JSON.stringify(args).slice(0, 400)}`)
      offers.push(name === "batch_run" ? TOOLS : [toolNamed(name)])
      states.push(yield* everyRead)
    }
    expect(stories).toHaveLength(CHANGES_PER_SEED)

    const undoings = []
    for (const [index, story] of [...stories.entries()].reverse()) {
      // The tool that made a change is all that undoing it needs.
      const { isError, json, text } = yield* attempt("change_manage", { action: "undo" }, offers[index])
      expect(isError, `${story}: ${text}`).toBe(false)
      undoings[index] = json.change_id
      expect(yield* everyRead, `undoing ${story}`).toEqual(states[index])
    }
    for (const [index, id] of undoings.entries()) {
      yield* manage("change", "undo", { id })
      expect(yield* everyRead, `redoing ${stories[index]}`).toEqual(states[index + 1])
    }
  })()
)
