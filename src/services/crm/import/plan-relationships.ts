import * as Effect from "effect/Effect"
import { quote } from "../../../domain/errors.ts"
import { relationshipKey } from "../../../domain/identity/merge.ts"
import { Relationship, RelationshipType } from "../../../domain/records/relationship.ts"
import { typeMeantBy, typeNameFrom, withEverydayTypes } from "../../../domain/records/relationship-types.ts"
import { newId } from "../../../domain/schema/ids.ts"
import type { StoredOf } from "../../../domain/schema/kind.ts"
import type { Entry } from "../../../formats/book.ts"
import { textIn } from "../../../formats/json/values.ts"
import { tableOf } from "../store/table.ts"
import { drafterOf } from "./drafting.ts"
import { visitNeighbours } from "./neighbours.ts"
import type { Plan } from "./plan.ts"
import { recogniserOf } from "./recognition.ts"

type Side = StoredOf<typeof Relationship>

const keyOf = (side: Side) => `${side.contact_id} ${relationshipKey(side)} ${side.deleted_at !== undefined}`

/** Gives the type that a word means, with its inverse. One that Mob does not have is added, as its own inverse. */
const typeFinder = Effect.fnUntraced(function* (plan: Plan) {
  const table = yield* tableOf(RelationshipType)
  const offered = plan.book.entriesOf(RelationshipType).filter(({ ref }) => plan.idOf(RelationshipType, ref))
  const held = (yield* table.select({})).filter(({ id }) => !plan.replaced.has(id))
  const types = withEverydayTypes([
    ...held,
    ...offered.map(({ values }) => ({
      name: textIn(values.name) ?? "",
      inverse_type: textIn(values.inverse_type) ?? "",
      category: textIn(values.category) ?? ""
    }))
  ])
  return (word: string) => {
    const name = typeNameFrom(word) || "custom"
    const known = types.find((type) => type.name === word) ?? typeMeantBy(types, name)
    if (known) return known
    const added = { name, inverse_type: name, category: "other" }
    types.push(added)
    plan.book.remarks.warn(`The relationship type ${quote(name)} is new, and reads the same from both sides.`)
    plan.write(() => Effect.flatMap(table.draft(added), (type) => table.insertAll([type])))
    return added
  }
})

/** A relationship is stored as two rows. A file may have both, joined by `inverse_id` or not, or only one. */
export const planRelationships = Effect.fnUntraced(function* (plan: Plan) {
  const table = yield* tableOf(Relationship)
  const list = plan.book.listOf(Relationship)
  const recognise = yield* recogniserOf(plan, Relationship)
  type Known = Effect.Effect.Success<ReturnType<typeof recognise>>
  const typeFor = yield* typeFinder(plan)
  const draft = drafterOf(plan, Relationship)
  /** The ids of the sides that are here or planned. */
  const sides = new Map<string, string>()
  yield* visitNeighbours(plan, Relationship, Effect.succeed, (side) => sides.set(keyOf(side), side.id))

  const sideFrom = (entry: Entry, known: Known) =>
    draft(known.newIdFor(entry), { ...entry.values, inverse_id: "pending" })
  const twinOf = ({ ref, values }: Entry) => {
    const twin = list.get(textIn(values.inverse_id) ?? "")
    const isMirror =
      twin?.values.contact_id === values.related_contact_id && twin?.values.related_contact_id === values.contact_id
    return isMirror && twin?.values.inverse_id === ref && plan.idOf(Relationship, twin.ref) === undefined
      ? twin
      : undefined
  }

  const planOne = (entry: Entry, known: Known): Array<Side> => {
    const drafted = plan.idOf(Relationship, entry.ref) === undefined ? sideFrom(entry, known) : undefined
    if (drafted === undefined) return []
    const { contact_id, related_contact_id } = drafted
    if (contact_id === related_contact_id) {
      plan.book.remarks.tally("Relationships of someone to themselves, which were left out")
      return []
    }
    const type = typeFor(drafted.relationship_type)
    const forward = { ...drafted, relationship_type: type.name }
    const isNews = plan.created.has(contact_id) || plan.created.has(related_contact_id)
    const existing = (isNews ? undefined : known.recordFor(entry)?.id) ?? sides.get(keyOf(forward))
    known.bind(entry, existing ?? forward.id)
    if (existing !== undefined) return []

    const twin = twinOf(entry)
    const backward = Relationship.validate({
      ...((twin && sideFrom(twin, known)) ?? { ...forward, label: undefined, id: newId(plan.book.options.now.millis) }),
      contact_id: related_contact_id,
      related_contact_id: contact_id,
      relationship_type: type.inverse_type,
      inverse_id: forward.id
    })
    if (twin) known.bind(twin, backward.id)
    if (forward.deleted_at === undefined) for (const side of [forward, backward]) sides.set(keyOf(side), side.id)
    plan.touch([contact_id, related_contact_id])
    return [{ ...forward, inverse_id: backward.id }, backward]
  }

  yield* plan.inBatches(Relationship, (entries) =>
    Effect.map(recognise([...entries, ...entries.flatMap((entry) => twinOf(entry) ?? [])]), (known) => {
      const fresh = entries.flatMap((entry) => planOne(entry, known))
      plan.write(() => table.insertAll(fresh))
    })
  )
})
