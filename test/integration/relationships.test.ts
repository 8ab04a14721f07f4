import { expect, it } from "@effect/vitest"
import { addPerson, call, column, manage, refused, withCrm } from "../fixtures/crm.ts"
import { backup, elsewhere, importing } from "../fixtures/files/transfer.ts"

const PAIR = { contact_id: "Ilse", related_contact_id: "Teo" }
const relate = (relationship_type) => manage("relationship", "add", { ...PAIR, relationship_type })
const teos = manage("relationship", "list", { contact_id: "Teo" })
const withPair = (test) =>
  withCrm(function* () {
    yield* addPerson("Ilse")
    yield* addPerson("Teo")
    yield* test()
  })

it.effect(
  "every built-in type gives the other person its inverse",
  withPair(function* () {
    const { data: types } = yield* manage("relationship", "list_types")
    expect(types).toHaveLength(48)
    expect(types).toContainEqual({ relationship_type: "uncle_aunt", inverse_type: "nephew_niece", category: "family" })
    for (const { relationship_type, inverse_type } of types) {
      const { id } = yield* relate(relationship_type)
      expect((yield* teos).data).toMatchObject([{ relationship_type: inverse_type, related_contact_name: "Ilse" }])
      yield* manage("relationship", "remove", { id })
    }
  })
)

it.effect(
  "everyday words are types",
  withPair(function* () {
    const meanings = {
      Mum: "the parent of",
      wife: "the spouse of",
      "Best Friend": "the best friend of",
      aunt: "the uncle or aunt of",
      "co-worker": "the colleague of",
      "in love with": "in love with"
    }
    for (const [word, meaning] of Object.entries(meanings))
      expect((yield* relate(word)).summary).toBe(`Ilse is ${meaning} Teo`)
  })
)

it.effect(
  "a change on either side is made to both",
  withPair(function* () {
    const { id } = yield* relate("boss")
    const [twin] = column(yield* teos, "id")
    yield* manage("relationship", "update", { id: twin, relationship_type: "mentor", notes: "Evenings" })
    expect(yield* manage("relationship", "get", { id })).toMatchObject({
      summary: "Ilse is the protege of Teo",
      notes: "Evenings"
    })
    yield* manage("relationship", "remove", { id: twin })
    yield* refused("not_found", "relationship_manage", { action: "get", id })
    yield* manage("relationship", "restore", { id })
    expect(column(yield* teos, "id")).toEqual([twin])
  })
)

it.effect(
  "a repeat is refused from either side, and from the trash",
  withPair(function* () {
    const { id } = yield* relate("parent")
    yield* refused("conflict", "relationship_manage", {
      action: "add",
      contact_id: "Teo",
      relationship_type: "son",
      related_contact_id: "Ilse"
    })
    yield* manage("relationship", "remove", { id })
    yield* relate("mother")
    yield* refused("conflict", "relationship_manage", { action: "restore", id })
  })
)

it.effect(
  "nobody is related to themselves",
  withPair(function* () {
    const { id } = yield* relate("friend")
    yield* refused("invalid_input", "relationship_manage", { action: "update", id, related_contact_id: "Ilse" })
  })
)

it.effect(
  "a new type needs defining, and keeps its inverse",
  withPair(function* () {
    const define = { action: "define_type", relationship_type: "Music teacher" }
    const { message } = yield* refused("invalid_input", "relationship_manage", {
      action: "add",
      ...PAIR,
      relationship_type: "music teacher"
    })
    expect(message).toContain("define_type")
    yield* manage("relationship", "define_type", { ...define, inverse_type: "pupil" })
    yield* relate("music teacher")
    expect(column(yield* teos, "summary")).toEqual(["Teo is the pupil of Ilse"])
    yield* refused("conflict", "relationship_manage", { ...define, inverse_type: "student" })
    yield* refused("invalid_input", "relationship_manage", { ...define, relationship_type: "!!" })
  })
)

it.effect(
  "the word that was said stays with its side until the relationship says otherwise",
  withPair(function* () {
    const { id, label } = yield* relate("Wife")
    const [twin] = (yield* teos).data
    expect([label, twin.label]).toEqual(["wife", undefined])
    yield* manage("relationship", "update", { id: twin.id, relationship_type: "husband" })
    const update = (changes) => manage("relationship", "update", { id, ...changes })
    expect((yield* update({ relationship_type: "spouse", notes: "Since May" })).label).toBe("wife")
    expect(column(yield* teos, "label")).toEqual(["husband"])
    expect((yield* update({ relationship_type: "friend" })).label).toBeUndefined()
    expect(column(yield* teos, "label")).toEqual([undefined])
  })
)

it.effect(
  "a merge keeps the label of either copy",
  withPair(function* () {
    yield* relate("parent")
    yield* addPerson("Ilsa")
    yield* manage("relationship", "add", { ...PAIR, contact_id: "Ilsa", relationship_type: "mum" })
    const merged = yield* call("contact_merge", { primary_contact_id: "Ilse", secondary_contact_id: "Ilsa" })
    expect(column(merged.relationships, "label")).toEqual(["mum"])
  })
)

it.effect(
  "an account's own type takes the place of an everyday one, in either spelling",
  withPair(function* () {
    yield* manage("relationship", "define_type", { relationship_type: "teacher", inverse_type: "apprentice" })
    yield* manage("relationship", "define_type", { relationship_type: "neighbor", category: "friend" })
    for (const word of ["teacher", "neighbour", "mother-in-law"]) yield* relate(word)
    expect(column(yield* teos, "summary")).toEqual([
      "Teo is the apprentice of Ilse",
      "Teo is the neighbor of Ilse",
      "Teo is the child-in-law of Ilse"
    ])
    expect((yield* call("contact_get", { contact_id: "Ilse's apprentice" })).name).toBe("Teo")
    expect((yield* call("contact_get", { contact_id: "Teo's neighbour" })).name).toBe("Ilse")
  })
)

it.effect(
  "labels, everyday types and an own type of such a name are exported and imported",
  withPair(function* () {
    yield* manage("relationship", "define_type", { relationship_type: "teacher", inverse_type: "apprentice" })
    for (const word of ["teacher", "flatmate", "dentist"]) yield* relate(word)
    const document = yield* backup
    expect(column(document.relationships, "label").filter(Boolean)).toEqual(["flatmate", "dentist"])
    yield* elsewhere(function* () {
      expect((yield* importing(document)).warnings).toEqual([])
      expect(yield* backup).toEqual(document)
    })
  })
)
