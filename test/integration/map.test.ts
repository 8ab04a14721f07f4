import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { addPerson, call, column, manage, withCrm } from "../fixtures/crm.ts"

const relate = (contact_id, relationship_type, related_contact_id) =>
  manage("relationship", "add", { contact_id, relationship_type, related_contact_id })

const circle = Effect.gen(function* () {
  yield* addPerson("Ilse", { relationship: "mother" })
  yield* addPerson("Teo", { relationship: "friend", tags: ["band"] })
  yield* addPerson("Oma", { relationship: "parent", related_to: "Ilse" })
  yield* addPerson("Pim", { met_through_contact_id: "Ilse", tags: ["band"] })
  yield* addPerson("Quin", { relationship: "son", related_to: "Pim" })
  yield* addPerson("Rue", { tags: ["Band"] })
  yield* relate("Teo", "colleague", "Pim")
})

const mapped = (args?) =>
  Effect.map(call("relationship_map", args), ({ nodes, edges, truncated }) => {
    const name = (id) => nodes.find((node) => node.id === id).name.split(" ")[0]
    const links = edges.map(({ from, type, label, to }) => `${name(from)} ${label ?? type} ${name(to)}`)
    return { people: nodes.map(({ id }) => name(id)).join(" "), links, nodes, truncated }
  })

it.effect(
  "follows relationships and introductions, each once and nearest first, and leaves out the deleted",
  withCrm(function* () {
    yield* circle
    expect(yield* mapped()).toMatchObject({
      people: "Wren Ilse Teo Oma Pim",
      links: ["Ilse mother Wren", "Teo friend Wren", "Oma parent Ilse", "Ilse introduced Pim", "Teo colleague Pim"],
      truncated: false
    })
    expect((yield* mapped({ depth: 3 })).people).toBe("Wren Ilse Teo Oma Pim Quin")
    expect((yield* mapped({ contact_id: "Pim", depth: 1 })).people).toBe("Pim Quin Teo Ilse")
    yield* call("contact_delete", { contact_id: "Ilse" })
    expect(yield* mapped()).toMatchObject({ people: "Wren Teo Pim", links: ["Teo friend Wren", "Teo colleague Pim"] })
  })
)

it.effect(
  "keeps those with a tag, and with tags alone even those who have no link",
  withCrm(function* () {
    yield* circle
    expect((yield* mapped({ tags: ["BAND"] })).people).toBe("Wren Teo Pim Rue")
    expect((yield* mapped({ tags: ["band"], depth: 1 })).people).toBe("Wren Teo")
    expect((yield* mapped({ tags: ["band"], contact_id: "Oma" })).people).toBe("Oma Pim")
    expect((yield* mapped({ tags: ["unknown"] })).people).toBe("Wren")
  })
)

it.effect(
  "puts a family in generations, in the account's own types too",
  withCrm(function* () {
    yield* circle
    const own = { relationship_type: "great grandmother", inverse_type: "great grandchild", category: "family" }
    yield* manage("relationship", "define_type", own)
    const kin = { Ada: "wife", Bo: "grandchild", Cy: "uncle", Dot: "great grandmother", Eli: "secret_lover" }
    for (const [name, relationship] of Object.entries(kin)) yield* addPerson(name, { relationship })
    const { nodes } = yield* mapped({ family: true })
    expect(nodes.map(({ name, generation }) => `${name} ${generation}`).join(", ")).toBe(
      "Wren Halloway 0, Ada 0, Bo 2, Cy -1, Dot -3, Ilse -1, Oma -2"
    )
  })
)

it.effect(
  "lets parents decide a generation where a looser link is nearer, and outlasts a circle of parents",
  withCrm(function* () {
    yield* addPerson("Ilse", { relationship: "mother" })
    yield* addPerson("Abe", { relationship: "godfather" })
    yield* addPerson("Bea", { relationship: "relative" })
    yield* relate("Abe", "father", "Ilse")
    yield* relate("Bea", "wife", "Abe")
    const generations = Effect.map(mapped({ family: true }), ({ nodes }) => column(nodes, "generation"))
    expect(yield* generations).toEqual([0, -2, -2, -1])
    yield* relate("me", "parent", "Abe")
    expect(yield* generations).toEqual([0, 1, 1, -1])
  })
)

it.effect.each([
  ["short", 8, 200],
  ["long", 500, 150]
])("cuts a crowd with %s names so that everyone who stays is linked", ([, length, count]) =>
  withCrm(function* () {
    for (let batch = 0; batch < 5; batch++) {
      const contacts = Array.from({ length: 42 }, (_, index) => ({
        first_name: `N${batch}x${index}`.padEnd(length, "e"),
        met_through_contact_id: "me"
      }))
      yield* call("batch_create_contacts", { contacts })
    }
    const map = yield* call("relationship_map")
    expect(map.nodes.length).toBeGreaterThanOrEqual(count)
    expect(map.nodes.length).toBeLessThanOrEqual(200)
    expect([map.truncated, column(map.edges, "to")]).toEqual([true, column(map.nodes, "id").slice(1)])
  })()
)

it.effect(
  "is empty for a reader who has no card, and makes none",
  withCrm(
    function* () {
      expect(yield* call("relationship_map")).toEqual({ nodes: [], edges: [], truncated: false })
      expect((yield* call("contact_list")).total).toBe(0)
    },
    { caller: { isReadOnly: true } }
  )
)
