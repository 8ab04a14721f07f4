import { expect, it } from "@effect/vitest"
import { Effect, FastCheck } from "effect"
import { mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { SearchIndex } from "../../src/services/crm/search/indexing.ts"
import { Transactions } from "../../src/services/crm/store/transactions.ts"
import { CrmDatabase } from "../../src/services/database.ts"
import { addPerson, attempt, call, column, listed, manage, withCrm } from "../fixtures/crm.ts"
import { onPostgres } from "../fixtures/engine.ts"
import { watchStatements } from "../fixtures/statements.ts"

const WORDS = ["amber", "birch", "cedar", "dune"]

/** Each gives a call from a word and a way to pick a record made before. Calls that are refused count too. */
const EDITS = [
  (word) => ["contact_create", { first_name: word, tags: [word], note: word, birthday: "--03-04" }],
  (word, any) => ["contact_update", { contact_id: any("contact"), last_name: word }],
  (_, any) => ["contact_delete", { contact_id: any("contact") }],
  (_, any) => ["contact_delete", { contact_id: any("contact"), permanent: true }],
  (_, any) => ["contact_restore", { contact_id: any("contact") }],
  (_, any) => ["contact_merge", { primary_contact_id: any("contact"), secondary_contact_id: any("contact") }],
  (word, any) => ["address_manage", { action: "add", contact_id: any("contact"), city: word }],
  (_, any) => ["address_manage", { action: "remove", id: any("address") }],
  (word, any) => ["food_preferences_upsert", { contact_id: any("contact"), allergies: [word] }],
  (word, any) => ["note_manage", { action: "create", contact_id: any("contact"), body: word }],
  (word, any) => ["note_manage", { action: "update", id: any("note"), body: word }],
  (_, any) => ["note_manage", { action: "delete", id: any("note") }],
  (_, any) => ["note_manage", { action: "restore", id: any("note") }],
  (word, any) => ["tag_manage", { action: "tag_contact", contact_id: any("contact"), name: word }],
  (word, any) => ["tag_manage", { action: "update", id: any("tag"), name: `${word} set` }],
  (_, any) => ["tag_manage", { action: "delete", id: any("tag") }],
  (word) => ["activity_type_manage", { action: "create", name: word }],
  (word, any) => ["activity_type_manage", { action: "update", id: any("activity_type"), name: `${word} walk` }],
  (word, any) => [
    "activity_manage",
    {
      action: "create",
      type: "other",
      title: word,
      activity_type_id: any("activity_type"),
      participant_contact_ids: [any("contact"), any("contact")]
    }
  ],
  (word, any) => [
    "life_event_manage",
    {
      action: "create",
      contact_id: any("contact"),
      event_type: "moved",
      title: word,
      related_contact_ids: [any("contact")]
    }
  ],
  (word, any) => [
    "relationship_manage",
    {
      action: "add",
      contact_id: any("contact"),
      related_contact_id: any("contact"),
      relationship_type: "parent",
      notes: word
    }
  ],
  (word, any) => ["relationship_manage", { action: "update", id: any("relationship"), notes: word }],
  (_, any) => ["relationship_manage", { action: "remove", id: any("relationship") }]
]

const edit = FastCheck.tuple(FastCheck.nat(EDITS.length - 1), FastCheck.constantFrom(...WORDS), FastCheck.nat(99))
const histories = FastCheck.sample(FastCheck.array(FastCheck.noBias(edit), { minLength: 80, maxLength: 80 }), {
  seed: 4,
  numRuns: 8
})

const answers = Effect.forEach([...WORDS, "amber birch", "cedar dune", "set", "walk", "ambre"], (query) =>
  Effect.all([
    call("global_search", { query, per_page: 100 }),
    call("contact_list", { search: query, include_deleted: true }),
    call("note_list", { query, include_deleted: true })
  ])
)

it.effect.each(histories.map((history) => ({ history })))(
  "after edits %#, answers as a rebuilt index does",
  ({ history }) =>
    withCrm(function* () {
      const made = { contact: column(yield* Effect.forEach(WORDS, (word) => addPerson(word)), "id") }
      for (const [index, word, choice] of history) {
        let turn = choice
        const [tool, args] = EDITS[index](word, (kind) => made[kind]?.[turn++ % made[kind].length])
        const { json } = yield* attempt(tool, args)
        expect(json.error?.code).not.toBe("internal")
        if (json.id) (made[tool.replace(/_[a-z]+$/, "")] ??= []).push(json.id)
      }
      const followed = yield* answers
      expect(followed.flat().some(({ total }) => total > 0)).toBe(true)
      yield* (yield* Transactions).write((yield* SearchIndex).rebuild)
      expect(followed).toEqual(yield* answers)
    })()
)

it.effect("leaves no erased word in the file", ({ onTestFinished }) => {
  const folder = mkdtempSync(join(tmpdir(), "mob-search-"))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, "crm.db")
  const erase = function* () {
    yield* addPerson("Kept", { note: "heirloom" })
    const { id } = yield* manage("note", "create", { contact_id: "Kept", body: "overwritten" })
    yield* addPerson("Xanthippe", { note: "confidential" })
    yield* manage("note", "update", { id, body: "plain" })
    yield* manage("change", "forget", { contact_id: "Kept" })
    for (const permanent of [false, true]) yield* call("contact_delete", { contact_id: "Xanthippe", permanent })
    const words = readFileSync(path, "latin1").match(/heirloom|verwritten|anthippe|eppihtna|onfidential/g)
    expect(new Set(words)).toEqual(new Set(["heirloom"]))
  }
  return withCrm(erase, { location: { path } })()
})

/** `count` words that no other note has, each of which starts and ends like no word that is kept. */
const secretWords = (note, count) => Array.from({ length: count }, (_, word) => `z${note}x${word}qzq`).join(" ")

it.effect.each(
  onPostgres
    ? []
    : [
        { kept: 0, erased: 12 },
        { kept: 12, erased: 12 },
        { kept: 1, erased: 30 }
      ]
)("leaves no word of $erased long notes beside $kept, and finds the rest", ({ kept, erased }) =>
  withCrm(function* () {
    const { sql, all, run } = yield* CrmDatabase
    for (const name of ["Kept", "Gone"]) yield* addPerson(name)
    for (let note = 0; note < Math.max(kept, erased); note++) {
      const body = secretWords(note, 1800)
      if (note < erased) yield* manage("note", "create", { contact_id: "Gone", body })
      if (note < kept) yield* manage("note", "create", { contact_id: "Kept", body: body.replaceAll("qzq", "ok") })
    }
    const statements = watchStatements()
    for (const permanent of [false, true]) yield* call("contact_delete", { contact_id: "Gone", permanent })
    expect(statements().some(({ parameters }) => parameters.includes("merge"))).toBe(true)
    const pages = yield* all(
      sql`SELECT block AS bytes FROM search_index_data UNION ALL SELECT term FROM search_index_idx`
    )
    expect(pages.filter(({ bytes }) => /qzq/.test(Buffer.from(bytes).toString("latin1")))).toEqual([])
    expect(yield* all(sql`SELECT v FROM search_index_config WHERE k = 'secure-delete'`)).toEqual([{ v: 1 }])
    expect(yield* all(sql`SELECT term FROM search_tokens WHERE term LIKE 'filler%'`)).toEqual([])
    expect((yield* call("global_search", { query: "z" })).total).toBe(kept)
    yield* run(sql`INSERT INTO search_index (search_index) VALUES ('integrity-check')`)
  })()
)

const people = (query) => listed("global_search", { query, per_page: 100 }, "contact_name")

it.effect.each([
  { change: "renaming", calls: [["contact_update", { contact_id: "Ada", first_name: "Adelheid" }]], query: "adelheid" },
  {
    change: "deleting and restoring",
    calls: ["contact_delete", "contact_restore"].map((tool) => [tool, { contact_id: "Ada" }]),
    query: "ada"
  },
  {
    change: "merging",
    calls: [["contact_merge", { primary_contact_id: "Bruno", secondary_contact_id: "Ada" }]],
    query: "bruno"
  }
])("$change someone indexes none of their notes again", ({ calls, query }) =>
  withCrm(function* () {
    for (const name of ["Ada", "Bruno"]) yield* addPerson(name)
    for (const body of ["hiking boots", "hiking maps"]) yield* manage("note", "create", { contact_id: "Ada", body })
    const statements = watchStatements()
    for (const [tool, args] of calls) yield* call(tool, args)
    expect(
      statements().filter(({ source, parameters }) => /INTO search_index/.test(source) && /hiking/.test(parameters))
    ).toEqual([])
    expect(yield* people(`${query} hiking`)).toHaveLength(2)
  })()
)

it.effect(
  "renaming a tag or an activity type indexes only its name",
  withCrm(function* () {
    yield* addPerson("Ada", { tags: ["choir"], company: "Kestrel" })
    const activity = {
      type: "other",
      activity_type_id: "Coffee",
      participant_contact_ids: ["Ada"],
      location: "Kestrel"
    }
    const { activity_type_id } = yield* manage("activity", "create", activity)
    const [id] = yield* listed("tag_manage", { action: "list" }, "id")
    expect(yield* people("coffee kestrel")).toEqual(["Ada"])
    const statements = watchStatements()
    yield* manage("tag", "update", { id, name: "東京合唱団" })
    yield* manage("activity_type", "update", { id: activity_type_id, name: "Espresso" })
    expect(statements().filter(({ parameters }) => /kestrel/i.test(parameters))).toEqual([])
    const found = yield* Effect.forEach(["合唱 kestrel", "espresso ada", "choir", "coffee"], people)
    expect(found).toEqual([["Ada"], ["Ada"], [], []])
    yield* manage("tag", "delete", { id })
    expect(yield* people("合唱")).toEqual([])
  })
)

it.effect(
  "finds a record by a first name that hundreds share",
  withCrm(function* () {
    const rows = Array.from({ length: 300 }, (_, row) => `Sarah,Family${row},${row % 100 === 0 ? "hiking" : "chess"}`)
    yield* call("data_import", { content: ["First Name,Last Name,Notes", ...rows, "Tom,Other,hiking"].join("\n") })
    expect((yield* people("sarah hiking")).sort()).toEqual(["Sarah Family0", "Sarah Family100", "Sarah Family200"])
    expect(yield* people("sarah family200 hiking")).toEqual(["Sarah Family200"])
    expect((yield* call("note_list", { query: "chess sarah" })).total).toBe(297)
  })
)
