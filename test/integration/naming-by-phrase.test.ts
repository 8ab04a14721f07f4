import { describe, expect, it } from "@effect/vitest"
import { addPerson, call, column, listed, manage, refused, withCrm } from "../fixtures/crm.ts"

const relate = (contact_id, relationship_type, related_contact_id = "me") =>
  manage("relationship", "add", { contact_id, relationship_type, related_contact_id })
const get = (contact_id) => call("contact_get", { contact_id })
const refusal = (code, contact_id) => refused(code, "contact_get", { contact_id })

const withPeople = (test) =>
  withCrm(function* (...args) {
    for (const [name, relation, owner, fields] of [
      ["Orla Finch", "Mother", "me"],
      ["Emmet Finch", "parent", "me", { gender: "Male" }],
      ["Nell Quill", "sibling", "Orla", { pronouns: "she/her" }],
      ["Ash Finch", "sibling", "me"],
      ["Ivy Finch", "little sister", "me"],
      ["Hugo Ames", "husband", "Ivy"],
      ["Jonas Ames", "son", "Ivy"],
      ["Pia Ames", "daughter", "Ivy"],
      ["Lise Roux", "fiancée", "Jonas"],
      ["Rex Dunn", "neighbor", "me", { job_title: "Veterinary surgeon", met_at_location: "Ivy's party" }],
      ["Rex Amato", "co-worker", "me", { company: "Heron & Pike", tags: ["Book club"] }],
      ["Cleo Amato", "wife", "Rex Amato"],
      ["Una Byrd", "dentist", "me", { note: "Sat next to her on the sleeper train" }],
      ["Sol Byrd", "son", "me"]
    ]) {
      const { id } = yield* addPerson(name, fields)
      yield* relate(id, relation, owner)
    }
    yield* manage("address", "add", { contact_id: "Rex Dunn", city: "São Paulo" })
    yield* test(...args)
  })

describe("words that are nobody's name", () => {
  it.effect(
    "name the one person whom they fit",
    withPeople(function* () {
      for (const [name, phrases] of Object.entries({
        "Orla Finch": ["Mum", "my mom", "MAM", "our mother", "Mum."],
        "Emmet Finch": ["Dad", "my father"],
        "Nell Quill": ["my mum’s sister", "Mum's sister", "the sister of my mother", "Orla Finch's sibling"],
        "Ivy Finch": ["my sister", "my younger sister", "my sister Ivy"],
        "Ash Finch": ["my brother Ash", "Ash, my sibling"],
        "Hugo Ames": ["my sister's husband", "Ivy's partner", "Ames (Ivy's husband)", "Hugo who is Ivy's hubby"],
        "Lise Roux": ["Jonas' fiancee", "Jonas's girlfriend", "my sister's son's fiancée"],
        "Rex Dunn": [
          "my neighbour",
          "Rex the vet",
          "Rex in Sao Paulo",
          "Rex the neighbor who lives in São Paulo",
          "Rex from Ivy's party"
        ],
        "Rex Amato": [
          "Rex from work",
          "Rex who I work with",
          "Rex at Heron",
          "Rex [book club]",
          "my colleague from book club"
        ],
        "Cleo Amato": ["Rex from work's wife", "my coworker's wife"],
        "Una Byrd": ["my dentist", "Byrd the dentist"]
      })) {
        for (const words of phrases) expect((yield* get(words)).name, words).toBe(name)
      }
    })
  )

  it.effect(
    "only offer those in doubt, with the reason",
    withPeople(function* () {
      for (const [words, name, reason] of [
        ["my brother", "Ash Finch", "Ash Finch is the sibling of Wren Halloway"],
        ["my big sister", "Ash Finch", "sibling"],
        ["Ash's mother", "Orla Finch", "Orla Finch is the mother of Wren Halloway, and Wren Halloway is the sibling"],
        ["Aunt Nell", "Nell Quill", "Nell Quill is the sibling of Orla Finch"],
        ["my brother-in-law", "Hugo Ames", "husband of Ivy Finch"],
        ["Rex's wife", "Cleo Amato", '"Rex" fits 2 people'],
        ["the woman from the sleeper train", "Una Byrd", "sleeper train"],
        ["that lady on the Vienna sleeper", "Una Byrd", "sleeper train"]
      ]) {
        const { candidates } = yield* refusal("not_found", words)
        expect(candidates[0], words).toMatchObject({ name, detail: expect.stringContaining(reason) })
      }
    })
  )

  it.effect(
    "name nobody on a loose fit",
    withPeople(function* () {
      const loose =
        "Rex Heron|Rex the plumber|Rex who is not a vet|Rex the surg|Rex the one|my doctor|Sơn|Son Byrd|the mother|Sol, my son's son|my sister Nell|Ivy's wife"
      for (const words of loose.split("|")) yield* refusal("not_found", words)
      expect(column((yield* refusal("ambiguous_contact", "Ivy's kid")).candidates, "name")).toEqual([
        "Jonas Ames",
        "Pia Ames"
      ])
    })
  )

  it.effect(
    "give way to a name, and follow someone into the trash",
    withPeople(function* () {
      yield* addPerson("Dara Cole", { nickname: "Dad" })
      expect((yield* get("Dad")).name).toBe("Dara Cole")
      yield* call("contact_delete", { contact_id: "my sister" })
      expect((yield* refused("not_found", "contact_delete", { contact_id: "my sister" })).message).toContain(
        "contact_restore"
      )
      yield* refusal("not_found", "Ivy's husband")
      expect((yield* call("contact_restore", { contact_id: "my sister" })).name).toBe("Ivy Finch")
    })
  )
})

it.effect(
  "a list of sisters leaves out only those known not to be",
  withPeople(function* () {
    const relatives = (relationship) => listed("contact_list", { related_to: "me", relationship }, "name")
    expect(yield* relatives("mother")).toEqual(["Orla Finch"])
    expect(yield* relatives("sisters")).toEqual(["Ash Finch", "Ivy Finch"])
    expect(yield* relatives("brothers")).toEqual(["Ash Finch"])
    expect(yield* relatives("in-laws")).toEqual([])
  })
)

it.effect(
  "takes inferred kin for sure only where their nickname has the user's word for them",
  withCrm(function* () {
    yield* addPerson("Ilse Marrow", { relationship: "mother" })
    yield* addPerson("Berit Marrow", { relationship: "mother", related_to: "Ilse", nickname: "Nana Berit" })
    expect((yield* call("contact_get", { contact_id: "Nana" })).name).toBe("Berit Marrow")
    yield* refused("not_found", "contact_get", { contact_id: "Granny" })
  })
)

it.effect(
  "words for someone who is not here never fall to a person whom a part of them fits",
  withCrm(function* () {
    yield* addPerson("Ivy Finch", { relationship: "sister", industry: "Law", city: "York" })
    yield* addPerson("Ada Finch", { relationship: "wife", job_title: "Doctor" })
    yield* addPerson("Kit Moss", { relationship: "friend", pronouns: "he/him", city: "York" })
    yield* addPerson("Rex Amato", { relationship: "colleague", job_title: "Manager" })
    for (const words of [
      "my sister in law",
      "my sister in law from York",
      "wife of the doctor",
      "friend of a friend",
      "Rex from work's manager",
      "Kit the woman from York",
      "Buddy"
    ])
      yield* refusal("not_found", words)
    for (const words of ["Kit the man from York", "my buddy"]) expect((yield* get(words)).name).toBe("Kit Moss")
    expect((yield* get("Ivy in law")).name).toBe("Ivy Finch")
  })
)
