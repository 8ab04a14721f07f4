import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { addDays, addMonths } from "../../../domain/dates/calendar.ts"
import { dateAt, type Moment } from "../../../domain/dates/zones.ts"
import { familyTypesAmong } from "../../../domain/identity/kinship.ts"
import { spokenType } from "../../../domain/records/relationship.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Tie } from "../../../domain/views.ts"
import { CrmDatabase } from "../../database.ts"
import { RelationshipTypes } from "../records/relationship-types.ts"
import { Settings } from "../records/settings.ts"

const MONTHS_SHOWN = 12
const MOST_TIES = 12

/** What a picture shows of people, and no tool's result has. */
export class Glance extends Effect.Service<Glance>()("Glance", {
  effect: Effect.gen(function* () {
    const { sql, all, first } = yield* CrmDatabase
    const settings = yield* Settings
    const types = yield* RelationshipTypes

    const monthsOf = Effect.fnUntraced(function* (id: ContactId, now: Moment) {
      const start = addMonths(`${now.today.slice(0, 7)}-01`, 1 - MONTHS_SHOWN)
      const rows = yield* all(sql<{ occurred_at: string; occurred_on: string | null }>`
        SELECT a.occurred_at, a.occurred_on FROM activity_participants p CROSS JOIN activities a
        WHERE p.contact_id = ${id} AND a.id = p.activity_id AND a.deleted_at IS NULL
          AND a.occurred_at BETWEEN ${addDays(start, -2)} AND ${now.instant}`)
      const byMonth = Arr.groupBy(rows, ({ occurred_at, occurred_on }) =>
        (occurred_on ?? dateAt(Date.parse(occurred_at), now.timezone)).slice(0, 7)
      )
      return Arr.makeBy(MONTHS_SHOWN, (index) => {
        const month = addMonths(start, index).slice(0, 7)
        return { month, count: byMonth[month]?.length ?? 0 }
      })
    })

    /** Family first. */
    const tiesOf = Effect.fnUntraced(function* (id: ContactId) {
      const family = familyTypesAmong(yield* types.all)
      const rows = yield* all(sql<{ id: string; name: string; type: string; label: string | null; total: number }>`
        SELECT c.id, c.name, r.relationship_type AS type, r.label, count(*) OVER () AS total
        FROM relationships r JOIN contacts c ON c.id = r.contact_id
        WHERE r.related_contact_id = ${id} AND r.deleted_at IS NULL AND c.deleted_at IS NULL
        ORDER BY CASE WHEN ${sql.in("r.relationship_type", [...family.keys()])} THEN 0 ELSE 1 END, r.id LIMIT ${MOST_TIES}`)
      const ties = rows.map(({ id, name, type, label }): Tie => ({
        id,
        name,
        role: label ?? spokenType(type),
        is_family: family.has(type)
      }))
      return { ties, tie_count: rows[0]?.total ?? 0 }
    })

    return {
      atPerson: Effect.fnUntraced(function* (id: ContactId) {
        const row = yield* first(
          sql<{ last: string | null }>`SELECT last_interaction_at AS last FROM contacts WHERE id = ${id}`
        )
        const months = yield* monthsOf(id, yield* settings.now)
        return { months, last_interaction_at: row?.last ?? undefined, ...(yield* tiesOf(id)) }
      }),

      /** The tags of at most a map's people. */
      atTags: Effect.fnUntraced(function* (ids: ReadonlyArray<string>) {
        const rows = yield* all(sql<{ contact_id: string; name: string; color: string | null; rank: number }>`
          SELECT l.contact_id, t.name, t.color, t.rank FROM contact_tags l JOIN (
            SELECT id, name, color, row_number() OVER (ORDER BY id) - 1 AS rank FROM tags WHERE deleted_at IS NULL
          ) t ON t.id = l.tag_id WHERE ${sql.in("l.contact_id", ids)} ORDER BY l.position`)
        return Record.map(
          Arr.groupBy(rows, ({ contact_id }) => contact_id),
          Arr.map(({ name, color, rank }) => ({ name, color: color ?? undefined, rank }))
        )
      })
    }
  })
}) {}
