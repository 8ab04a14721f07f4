import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, column, refused, withCrm } from "../fixtures/crm.ts"

const offered = (contact_id, tool = "contact_get") =>
  Effect.map(refused("not_found", tool, { contact_id }), ({ candidates }) => column(candidates, "name"))

it.effect(
  "offers typos, nicknames, starts and single words of a name, and chooses none",
  withCrm(function* () {
    const MISSES = {
      "Margaret Voss": ["Peggy", "Meg Voss", "Nargaret", "Margaret Vos", "Marg", "Dr Margaret Voss", "Ovss"],
      "Inés Ortega Lara": ["Lara", "ortega", "Ines Ortgea"],
      "Дмитрий Орлов": ["Дима", "Арлов"],
      高橋美咲: ["美咲"]
    }
    for (const name of Object.keys(MISSES)) yield* addPerson(name)
    for (const [name, misses] of Object.entries(MISSES)) {
      for (const words of misses) expect(yield* offered(words), words).toEqual([name])
    }
    for (const words of ["Zebedee", '"*', "x@y.example"]) expect(yield* offered(words)).toEqual([])
  })
)

it.effect(
  "offers the deleted only for restoring",
  withCrm(function* () {
    yield* addPerson("Margaret Voss")
    yield* addPerson("Margaret Kerr")
    yield* call("contact_delete", { contact_id: "Kerr" })
    expect(yield* offered("Peggy")).toEqual(["Margaret Voss"])
    expect(yield* offered("Peggy", "contact_restore")).toEqual(["Margaret Kerr"])
  })
)
