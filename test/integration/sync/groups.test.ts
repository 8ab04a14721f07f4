import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, column, manage, withCrm } from "../../fixtures/crm.ts"
import { profile } from "../../fixtures/files/transfer.ts"
import {
  book,
  cardOf,
  edit,
  fileOf,
  groupOf,
  membersOf,
  put,
  reasonFor,
  remove,
  served,
  undoLatest,
  valuesOf
} from "../../fixtures/sync.ts"

const tagsOf = (name) => Effect.map(profile(name), ({ tags = [] }) => tags)
const tagNames = Effect.map(manage("tag", "list"), (tags) => column(tags, "name"))
const choir = Effect.map(served("choir.vcf"), membersOf)

const seedChoir = Effect.gen(function* () {
  for (const name of ["Ilse", "Teo", "Oda"]) yield* put(`${name}.vcf`, cardOf(name))
  yield* put("choir.vcf", groupOf("Choir", ["ilse", "teo"]))
})

it.effect(
  "a group waits for its members, in whichever case it names them",
  withCrm(function* () {
    const group = groupOf("Choir", ["ILSE", "teo", "nobody"])
    yield* put("choir.vcf", group)
    for (const name of ["Ilse", "Teo", "Body"]) yield* put(`${name}.vcf`, cardOf(name))
    expect(yield* Effect.forEach(["Ilse", "Teo", "Body"], tagsOf)).toEqual([["Choir"], ["Choir"], []])
    expect(yield* served("choir.vcf")).toBe(group)
  })
)

it.effect(
  "a tag and its group follow each other",
  withCrm(function* () {
    yield* seedChoir
    yield* put("choir.vcf", groupOf("Singers", ["teo", "oda"], "choir"))
    expect(yield* Effect.forEach(["Ilse", "Oda"], tagsOf)).toEqual([[], ["Singers"]])
    yield* manage("tag", "update", { id: "Singers", name: "Voices" })
    yield* manage("tag", "untag_contact", { contact_id: "Teo", name: "Voices" })
    yield* put("Oda.vcf", cardOf("Oda").replace("UID:oda", "UID:oda-2"))
    expect([valuesOf(yield* served("choir.vcf"), "FN"), yield* choir]).toEqual([["Voices"], ["oda-2"]])

    yield* addPerson("Yara", { tags: ["Band"] })
    expect(membersOf(yield* served(yield* fileOf("Band")))).toEqual(
      valuesOf(yield* served(yield* fileOf("Yara")), "UID")
    )
  })
)

it.effect(
  "members who are out of the book keep the tag, and deleting the group deletes nobody",
  withCrm(function* () {
    yield* seedChoir
    yield* call("contact_update", { contact_id: "Ilse", status: "archived" })
    yield* remove("Teo.vcf")
    expect(yield* choir).toEqual([])
    yield* put("choir.vcf", groupOf("Choir", ["oda"]))
    yield* call("contact_update", { contact_id: "Ilse", status: "active" })
    yield* call("contact_restore", { contact_id: "Teo" })
    expect(yield* choir).toEqual(["oda", "ilse", "teo"])

    yield* remove("choir.vcf")
    expect([yield* tagNames, Object.keys(yield* book).length]).toEqual([[], 3])
    yield* put("choir.vcf", groupOf("Choir", ["oda"]))
    expect(yield* Effect.forEach(["Ilse", "Oda"], tagsOf)).toEqual([[], ["Choir"]])
  })
)

it.effect.each([
  ["is new", "band.vcf", []],
  ["is renamed", "other.vcf", [groupOf("Other", ["oda"], "band")]]
])("a group that %s with a tag's name joins it, until that is undone", ([, file, earlier]) =>
  withCrm(function* () {
    yield* seedChoir
    for (const card of earlier) yield* put(file, card)
    const before = yield* book
    yield* put(file, groupOf("choir", ["oda"], "band"))
    expect([yield* tagNames, membersOf(yield* served(file))]).toEqual([["Choir"], ["oda", "ilse", "teo"]])
    expect(yield* reasonFor(put("choir.vcf", before["choir.vcf"]))).toBe("superseded")
    yield* undoLatest
    expect(yield* book).toEqual(before)
  })()
)

it.effect(
  "categories add tags, take none away, and do not outlive theirs",
  withCrm(function* () {
    yield* put("ilse.vcf", cardOf("Ilse", "CATEGORIES:Choir,Band"))
    yield* manage("tag", "tag_contact", { contact_id: "Ilse", name: "Kiln" })
    yield* manage("tag", "untag_contact", { contact_id: "Ilse", name: "Band" })
    expect(valuesOf(yield* served("ilse.vcf"), "CATEGORIES")).toEqual(["Choir"])
    yield* edit("ilse.vcf", (card) => card.replace(/CATEGORIES.*\r\n/, ""))
    expect(yield* tagsOf("Ilse")).toEqual(["Choir", "Kiln"])
  })
)

it.effect(
  "an app without groups cannot turn one into a person",
  withCrm(function* () {
    yield* seedChoir
    expect(yield* reasonFor(put("choir.vcf", cardOf("Choir")))).toBe("superseded")
    expect(yield* choir).toEqual(["ilse", "teo"])
  })
)
