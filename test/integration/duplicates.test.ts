import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { Progress } from "../../src/services/progress.ts"
import { addPerson, call, column, manage, refused, withCrm } from "../fixtures/crm.ts"
import { backup, elsewhere, importing } from "../fixtures/files/transfer.ts"

const HOME = { street_line_1: "14 Quince Lane", city: "Exeter", postal_code: "EX4 2PD" }
const phone = "+44 1632 960481"
const email = "nest@post.example"

const add = Effect.fnUntraced(function* ([name, { address, ...fields } = {}]) {
  const contact = yield* addPerson(name, fields)
  if (address) yield* manage("address", "add", { contact_id: contact.id, ...address })
  return contact
})
const pairs = Effect.map(call("contact_find_duplicates"), ({ data }) => data)

const ONE_PERSON = {
  "a bare rare name": [["Ottilie Vandersloot"], ["ottilie VANDERSLÖOT"]],
  "a typo in a rare name": [["Ottilie Vandersloot"], ["Ottilie Vandersloat"]],
  "swapped names": [["Ottilie Vandersloot"], ["Vandersloot Ottilie"]],
  "a whole name in one field": [["Ottilie Vandersloot"], ["", { first_name: "Ottilie Vandersloot" }]],
  "an unspaced name": [["美咲 高橋"], ["高橋美咲"]],
  "a lone name": [["Ottilie"], ["Ottilie"]],
  "one email under two names": [
    ["Ida Voss", { email }],
    ["Skipper Jones", { email: email.toUpperCase() }]
  ],
  "a nickname and one phone": [
    ["Margaret Voss", { phone }],
    ["Peggy Voss", { phone: "01632 960481" }]
  ],
  "a nickname and one phone, dialled with a trunk prefix other than 0": [
    ["Margaret Voss", { phone: "+36 30 555 0147" }],
    ["Peggy Voss", { phone: "06 30 555 0147" }]
  ],
  "an initial and one phone": [
    ["Margaret Voss", { phone }],
    ["M. Voss", { phone }]
  ],
  "a first name alone and one phone": [
    ["Margaret Voss", { phone }],
    ["Margaret", { phone }]
  ],
  "a maiden name": [
    ["Ida Voss", { birthday: "1981-05-06" }],
    ["Ida Kerr", { maiden_name: "Voss", birthday: "--05-06" }]
  ],
  "a new job": [
    ["Ida Kim", { birthday: "1981-05-06", company: "Ferrule" }],
    ["Ida Kim", { birthday: "1981-05-06", company: "Tern" }]
  ]
}

const TWO_PEOPLE = {
  "a couple": [
    ["Ida Voss", { phone, email, address: HOME }],
    ["Piet Voss", { phone, email, address: HOME }]
  ],
  flatmates: [
    ["Ida Voss", { phone, address: HOME }],
    ["Piet Kerr", { phone, address: HOME }]
  ],
  twins: [
    ["Ida Voss", { phone, birthday: "2019-05-06", address: HOME }],
    ["Piet Voss", { phone, birthday: "2019-05-06", address: HOME }]
  ],
  "a parent and a child": [
    ["Piet Voss", { phone, birthday: "1961-05-06", address: HOME }],
    ["Piet Voss", { phone, birthday: "1991-05-06", address: HOME }]
  ],
  "a senior and a junior": [
    ["Piet Voss Sr.", { phone }],
    ["Piet Voss Jr.", { phone }]
  ],
  "a couple with names alike": [
    ["Paul Voss", { phone, birthday: "1961-05-06" }],
    ["Paula Voss", { phone, birthday: "1963-11-20" }]
  ],
  "a common name and two emails": [
    ["Ana Silva", { email }],
    ["Ana Silva", { email: "ana@mail.example" }]
  ],
  "a common name in two towns": [
    ["Ana Silva", { address: HOME }],
    ["Ana Silva", { address: { city: "Porto" } }]
  ],
  "a rare name and two birthdays": [
    ["Ida Voss", { birthday: "1981-05-06" }],
    ["Ida Voss", { birthday: "1974-12-01" }]
  ],
  colleagues: [
    ["Ida Voss", { phone, email: "info@tern.example" }],
    ["Piet Kerr", { phone, email: "info@tern.example" }]
  ],
  "one first name": [["Ida Voss"], ["Ida Kerr"]],
  "numbered names": [["Guest 1041"], ["Guest 1042"]]
}

describe("one person", () => {
  for (const [title, [one, other]] of Object.entries(ONE_PERSON)) {
    it.effect(
      title,
      withCrm(function* () {
        const [first, second] = [yield* add(one), yield* add(other)]
        expect(first).not.toHaveProperty("possible_duplicates")
        expect(yield* pairs).toMatchObject([{ contact_id_1: first.id, contact_id_2: second.id }])
        expect(column(second.possible_duplicates ?? [], "id")).toEqual([first.id])
      })
    )
  }
})

describe("two people", () => {
  for (const [title, people] of Object.entries(TWO_PEOPLE)) {
    it.effect(
      title,
      withCrm(function* () {
        yield* Effect.forEach(people, add)
        expect(yield* pairs).toEqual([])
      })
    )
  }
})

it.effect(
  "gives the reason, and drops a pair that is related or deleted",
  withCrm(function* () {
    const contacts = ["Ferrule", "Tern"].map((company) => ({ first_name: "Ida", last_name: "Voss", phone, company }))
    const [one, other] = (yield* call("batch_create_contacts", { contacts })).data
    expect(column(other.possible_duplicates, "id")).toEqual([one.id])
    expect(column(yield* pairs, "reason")).toEqual(["same name, same phone; but different company"])
    const relationship = { contact_id: one.id, related_contact_id: other.id, relationship_type: "cousin" }
    const { id } = yield* manage("relationship", "add", relationship)
    expect(yield* pairs).toEqual([])
    yield* manage("relationship", "remove", { id })
    expect(yield* pairs).toHaveLength(1)
    yield* call("contact_delete", { contact_id: one.id })
    expect(yield* pairs).toEqual([])
  })
)

describe("a pair that is not the same", () => {
  const namesakes = (count) =>
    Effect.map(
      call("batch_create_contacts", { contacts: Array(count).fill({ first_name: "Ida", last_name: "Voss", phone }) }),
      (created) => column(created, "id")
    )
  const dismiss = (contact_id, not_duplicate_of) => call("contact_update", { contact_id, not_duplicate_of })
  const kept = Effect.map(backup, ({ distinct_pairs }) => distinct_pairs)

  it.effect(
    "is remembered once, either way round, and can be undone and redone",
    withCrm(function* () {
      const [one, other] = yield* namesakes(2)
      yield* refused("invalid_input", "contact_update", { contact_id: one, not_duplicate_of: one })
      yield* dismiss(other, one)
      expect([(yield* dismiss(one, other)).change_id, yield* pairs]).toEqual([undefined, []])
      const undone = yield* manage("change", "undo")
      expect(undone.summary).toBe("Added the mark that Ida Voss and Ida Voss are two people.")
      expect(yield* pairs).toHaveLength(1)
      yield* manage("change", "undo", { id: undone.change_id })
      expect(yield* pairs).toEqual([])
    })
  )

  it.effect(
    "follows a merge, and goes when the two are merged after all, or one is erased",
    withCrm(function* () {
      const [one, twin, other] = yield* namesakes(3)
      const merge = (primary_contact_id, secondary_contact_id) =>
        call("contact_merge", { primary_contact_id, secondary_contact_id })
      yield* dismiss(other, twin)
      yield* merge(one, twin)
      expect(yield* pairs).toEqual([])
      yield* manage("change", "undo")
      yield* dismiss(one, other)
      yield* merge(one, twin)
      expect(yield* kept).toHaveLength(1)
      yield* merge(one, other)
      expect(yield* kept).toEqual([])
      yield* manage("change", "undo")
      expect([yield* pairs, (yield* kept).length]).toEqual([[], 1])
      yield* call("contact_delete", { contact_id: other })
      yield* call("contact_delete", { contact_id: other, permanent: true })
      expect(yield* kept).toEqual([])
    })
  )

  it.effect(
    "stays dismissed where the export is imported, however often",
    withCrm(function* () {
      yield* dismiss(...(yield* namesakes(2)))
      const document = yield* backup
      yield* elsewhere(function* () {
        yield* importing(document)
        yield* importing(document)
        expect([(yield* call("contact_list")).total, yield* pairs, (yield* kept).length]).toEqual([2, [], 1])
      })
    })
  )
})

it.effect(
  "scans once for all the pages",
  withCrm(function* () {
    yield* call("batch_create_contacts", { contacts: Array(4).fill({ first_name: "Ida", last_name: "Voss" }) })
    const reports = []
    const page = (page) =>
      Effect.provideService(call("contact_find_duplicates", { page, per_page: 4 }), Progress, {
        report: (update) => Effect.sync(() => reports.push(update))
      })
    expect([(yield* page(1)).data.length, (yield* page(2)).data.length]).toEqual([4, 2])
    expect(reports).toEqual([{ progress: 100, total: 100 }])
  })
)
