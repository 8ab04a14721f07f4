import * as Effect from "effect/Effect"
import { describeConnection, type Step } from "../../../domain/identity/connection.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { peopleLookup } from "../people/lookup.ts"
import { contactsAreLive } from "../store/rows.ts"

/** A longer way explains nothing. */
const MOST_STEPS = 10
const MOST_STEPS_FROM_INTRODUCTION = 3
/** The search ends once there are more people than this to ask about next. */
const WIDEST_FRONTIER = 1000

/** The people reached from one end, each by a shortest way. */
interface Side {
  readonly from: "nearer" | "further"
  readonly to: "nearer" | "further"
  readonly ways: Map<ContactId, ReadonlyArray<Step>>
  frontier: ReadonlyArray<ContactId>
}

const sideOf = (from: Side["from"], starts: ReadonlyArray<ContactId>): Side => ({
  from,
  to: from === "nearer" ? "further" : "nearer",
  ways: new Map(starts.map((id) => [id, []])),
  frontier: starts
})

/** A relationship has a record for each direction. An introduction leads only away from the user. */
const EVERY_STEP = `
  SELECT related_contact_id AS nearer, contact_id AS further, coalesce(label, relationship_type) AS type
    FROM relationships WHERE deleted_at IS NULL
  UNION ALL SELECT met_through_contact_id, id, NULL FROM contacts WHERE met_through_contact_id IS NOT NULL`

/** Gives a way to say how the user knows someone, through relationships and introductions. */
export const connectionFinder = Effect.gen(function* () {
  const { sql, all, first } = yield* CrmDatabase
  const lookUp = yield* peopleLookup

  /** Takes one more step from a side's frontier, and returns every step that leads on from it. */
  const advance = Effect.fnUntraced(function* (side: Side) {
    const { from, to, ways } = side
    const steps = yield* inChunks(side.frontier, (ids) =>
      all(sql<Step>`
        SELECT nearer, further, type FROM (${sql.literal(EVERY_STEP)}) steps
        WHERE ${sql.in(from, ids)} AND ${sql.literal(contactsAreLive(to))} ORDER BY type NULLS LAST, nearer, further`)
    )
    const reached: Array<ContactId> = []
    for (const step of steps.flat()) {
      if (ways.has(step[to])) continue
      const known = ways.get(step[from]) ?? []
      ways.set(step[to], from === "nearer" ? [...known, step] : [step, ...known])
      reached.push(step[to])
    }
    side.frontier = reached
    return steps.flat()
  })

  const canAdvance = ({ frontier }: Side) => frontier.length > 0 && frontier.length <= WIDEST_FRONTIER

  /** Searches from both ends, always from the one with fewer people to ask about. */
  const wayBetween = Effect.fnUntraced(function* (me: ContactId, id: ContactId) {
    const [mine, theirs] = [sideOf("nearer", [me]), sideOf("further", [id])]
    for (let length = 0; length < MOST_STEPS; length++) {
      const [side, other] = mine.frontier.length < theirs.frontier.length ? [mine, theirs] : [theirs, mine]
      if (!canAdvance(side)) break
      yield* advance(side)
      const met = side.frontier.find((person) => other.ways.has(person))
      if (met) return [mine, theirs].flatMap(({ ways }) => ways.get(met) ?? [])
    }
    return undefined
  })

  /** Most people have no recorded tie to the user. An introduction still says where knowing them began. */
  const wayFromIntroduction = Effect.fnUntraced(function* (id: ContactId) {
    const theirs = sideOf("further", [id])
    for (let length = 0; length < MOST_STEPS_FROM_INTRODUCTION && canAdvance(theirs); length++) {
      const introduction = (yield* advance(theirs)).find(({ type }) => type === null)
      if (introduction) return [introduction, ...(theirs.ways.get(introduction.further) ?? [])]
    }
    return undefined
  })

  return Effect.fnUntraced(function* (id: ContactId) {
    const me = (yield* first(sql<{ id: ContactId }>`SELECT id FROM contacts WHERE is_me = 1 AND deleted_at IS NULL`))
      ?.id
    if (id === me) return undefined
    const way = (me && (yield* wayBetween(me, id))) ?? (yield* wayFromIntroduction(id))
    if (way === undefined) return undefined
    const people = yield* lookUp(way.flatMap(({ nearer, further }) => [nearer, further]))
    return describeConnection(way, (person) => people([person])[0]?.name ?? "", me)
  })
})
