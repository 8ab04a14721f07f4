import * as Effect from "effect/Effect"
import { familyTypesAmong } from "../../../domain/identity/kinship.ts"
import { fitMap, inGenerations, type MapEdge, type MapNode, MOST_ON_MAP } from "../../../domain/map.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { ContactNames } from "../people/contact-names.ts"
import { RelationshipTypes } from "../records/relationship-types.ts"
import { Tags } from "../records/tags.ts"

export const MAP_DEPTH = 2

interface MapFilter {
  readonly contact_id?: ContactId
  readonly depth?: number
  readonly tags?: ReadonlyArray<string>
  readonly family?: boolean
}

/** `one` is the `type` of `other`. Without a type it is an introduction, by `one` if `is_first`. */
interface Link {
  readonly one: string
  readonly other: string
  readonly type: string | null
  readonly label: string | null
  readonly is_first: number
}

/** Every link, once from each end. A relationship's first end is the side on which it was added. */
const LINKS = `(
  SELECT contact_id AS one, related_contact_id AS other, relationship_type AS type, label,
      CASE WHEN id < inverse_id THEN 1 ELSE 0 END AS is_first FROM relationships WHERE deleted_at IS NULL
  UNION ALL SELECT met_through_contact_id, id, NULL, NULL, 1 FROM contacts WHERE met_through_contact_id IS NOT NULL
  UNION ALL SELECT id, met_through_contact_id, NULL, NULL, 0 FROM contacts WHERE met_through_contact_id IS NOT NULL) l`

const edgeOf = ({ one, other, type, label }: Link): MapEdge => ({
  from: one,
  to: other,
  type: type ?? "introduced",
  label: label ?? undefined
})

/** The types of a family tree, as `familyTypesAmong` gives them. A map without them has every link. */
type Family = ReadonlyMap<string, number> | undefined

const belongsIn = (family: Family, { type }: Link) => family === undefined || family.has(type ?? "")

export class RelationshipMap extends Effect.Service<RelationshipMap>()("RelationshipMap", {
  effect: Effect.gen(function* () {
    const { sql, all, first } = yield* CrmDatabase
    const names = yield* ContactNames
    const types = yield* RelationshipTypes
    const tags = yield* Tags

    /** The people within `depth` links of the centre, nearest first. It stops once it has more than a map holds. */
    const walk = Effect.fnUntraced(function* (
      centre: MapNode,
      depth: number,
      family: Family,
      isWanted: (person: MapNode) => boolean
    ) {
      const reached = new Map([[centre.id, centre]])
      const wanted = [centre]
      let frontier = [centre.id]
      for (let step = 0; step < depth && wanted.length <= MOST_ON_MAP; step++) {
        const links = yield* inChunks(frontier, (ids) =>
          all(sql<Link & { name: string }>`
        SELECT l.*, c.name FROM ${sql.literal(LINKS)} CROSS JOIN contacts c
        WHERE l.one IN ${sql.in(ids)} AND c.id = l.other AND c.deleted_at IS NULL
        ORDER BY l.type IS NULL, c.is_favorite DESC, c.sort_name, c.id, l.one, l.type`)
        )
        frontier = []
        for (const link of links.flat()) {
          if (reached.has(link.other) || !belongsIn(family, link)) continue
          const generation = family && (reached.get(link.one)?.generation ?? 0) + (family.get(link.type ?? "") ?? 0)
          const person = { id: link.other, name: link.name, generation }
          reached.set(person.id, person)
          frontier.push(person.id)
          if (isWanted(person)) wanted.push(person)
        }
      }
      return wanted
    })

    return {
      /** `mayWrite` is whether the user's own card may be made. Without a card, nobody is linked to them. */
      of: Effect.fnUntraced(function* (filter: MapFilter, mayWrite: boolean) {
        const naming = { words: "me", argument: "contact_id", among: "live", mayWrite } as const
        const id =
          filter.contact_id ?? (yield* Effect.catchTag(names.resolve(naming), "NotFound", () => Effect.succeed("")))
        const centre = yield* first(sql<MapNode>`SELECT id, name FROM contacts WHERE id = ${id}`)
        const family = filter.family ? familyTypesAmong(yield* types.all) : undefined
        const tagged =
          filter.tags &&
          (yield* all(sql<MapNode>`
      SELECT id, name FROM contacts r WHERE ${tags.onContact("r.id", filter.tags)} AND deleted_at IS NULL
      ORDER BY is_favorite DESC, sort_name, id`))
        const taggedIds = tagged && new Set(tagged.map(({ id }) => id))

        const near = centre
          ? yield* walk(
              { ...centre, generation: family && 0 },
              filter.depth ?? MAP_DEPTH,
              family,
              ({ id }) => taggedIds?.has(id) ?? true
            )
          : []
        // "Map my climbing friends" means all of them, though most people have no recorded link to the user.
        const isByTagsAlone = filter.contact_id === undefined && filter.depth === undefined && !family
        const nearIds = new Set(near.map(({ id }) => id))
        const people = [...near, ...(tagged && isByTagsAlone ? tagged.filter(({ id }) => !nearIds.has(id)) : [])]

        const ids = people.slice(0, MOST_ON_MAP).map(({ id }) => id)
        const links = yield* all(sql<Link>`
    SELECT l.* FROM ${sql.literal(LINKS)} WHERE ${sql.in("l.one", ids)} AND l.is_first = 1 ORDER BY l.type NULLS LAST, l.one, l.other`)
        const shown = new Set(ids)
        const edges = links.filter((link) => shown.has(link.other) && belongsIn(family, link)).map(edgeOf)
        return fitMap(family ? inGenerations(people, edges, family) : people, edges)
      })
    }
  })
}) {}
