import * as Effect from "effect/Effect"
import { firstDayOf } from "../../../domain/dates/calendar.ts"
import { instantAt, isStoredInstant } from "../../../domain/dates/zones.ts"
import { formatMoney } from "../../../domain/money.ts"
import { occurredIn } from "../../../domain/records/activity.ts"
import { describeRelationship } from "../../../domain/records/relationship.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { mapPage, paginate, type Paging } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { eventsNaming } from "../records/life-events.ts"
import { Settings } from "../records/settings.ts"
import { contactIsLive } from "../store/rows.ts"

export const ENTRY_TYPES = [
  "activity",
  "life_event",
  "note",
  "reminder",
  "gift",
  "debt",
  "relationship",
  "contact_created"
] as const

interface Entry {
  readonly type: (typeof ENTRY_TYPES)[number]
  readonly id: string
  /** An instant, or a date as precise as it is known. */
  readonly occurred_at: string
  readonly title: string
  /** What the title or the date needs besides, by type. */
  readonly first: string | null
  readonly second: string | null
}

interface TimelineFilter extends Paging {
  readonly contact_id: ContactId
  readonly entry_type?: Entry["type"]
  readonly except?: ReadonlyArray<Entry["type"]>
}

const titleOf = ({ type, title, first, second }: Entry) => {
  if (type === "relationship") return describeRelationship(first ?? "", title, second ?? "")
  if (type === "debt" && first !== null) return title.replace("#", formatMoney(Number(first), second ?? ""))
  return title
}

/** An anniversary with no year lies where it was written down. */
const instantFor = ({ occurred_at, first }: Entry, timezone: string) => {
  if (occurred_at.startsWith("--")) return first
  return isStoredInstant(occurred_at) ? occurred_at : instantAt(firstDayOf(occurred_at), "00:00", timezone)
}

/** One contact's history, from every kind of record. */
export class Timeline extends Effect.Service<Timeline>()("Timeline", {
  effect: Effect.gen(function* () {
    const { sql, all } = yield* CrmDatabase
    const settings = yield* Settings

    const entriesOf = (id: ContactId, today: string) => {
      const theirs = sql`r.contact_id = ${id} AND r.deleted_at IS NULL`
      const isDue = sql`status IN ('active', 'snoozed') AND is_silenced = 0 AND reminder_date <= ${today}`
      return all(sql<Entry>`
        SELECT 'contact_created' AS type, id, created_at AS occurred_at, 'Contact created' AS title, NULL AS first, NULL AS second
          FROM contacts WHERE id = ${id}
        UNION ALL SELECT 'activity', r.id, r.occurred_at,
            coalesce(r.title, (SELECT name FROM activity_types WHERE id = r.activity_type_id), replace(r.type, '_', ' '))
              || coalesce(' (' || CASE WHEN r.title IS NULL THEN r.location END || ')', ''), r.occurred_on, NULL
          FROM activity_participants p CROSS JOIN activities r WHERE p.contact_id = ${id} AND r.id = p.activity_id AND r.deleted_at IS NULL
        UNION ALL SELECT 'life_event', id, coalesce(occurred_at, created_at), title, created_at, NULL
          FROM life_events r WHERE ${eventsNaming(sql, id)} AND r.deleted_at IS NULL AND ${sql.literal(contactIsLive("r.contact_id"))}
        UNION ALL SELECT 'note', id, created_at,
            coalesce(title, CASE WHEN length(body) > 120 THEN substr(body, 1, 120) || '…' ELSE body END), NULL, NULL
          FROM notes r WHERE ${theirs}
        UNION ALL SELECT 'reminder', id, CASE WHEN ${isDue} THEN reminder_date ELSE last_triggered_on END, title, NULL, NULL
          FROM reminders r WHERE ${theirs} AND (last_triggered_on IS NOT NULL OR ${isDue})
        UNION ALL SELECT 'gift', id, coalesce(date, created_at), name || ' (' || status || ')', NULL, NULL FROM gifts r WHERE ${theirs}
        UNION ALL SELECT 'debt', id, coalesce(incurred_at, created_at),
            CASE direction WHEN 'i_owe_them' THEN 'You owe ' ELSE 'Owes you ' END
              || CASE WHEN amount_minor IS NULL THEN substr(item, 1, 120) ELSE '#' END
              || coalesce(': ' || substr(reason, 1, 120), '') || CASE status WHEN 'settled' THEN ' (settled)' ELSE '' END,
            CAST(amount_minor AS TEXT), currency
          FROM debts r WHERE ${theirs}
        UNION ALL SELECT 'relationship', r.id, r.created_at, r.relationship_type, (SELECT name FROM contacts WHERE id = r.contact_id), other.name
          FROM relationships r JOIN contacts other ON other.id = r.related_contact_id WHERE ${theirs} AND other.deleted_at IS NULL`)
    }

    return {
      /** Sorted here and not in SQL, because a date falls among instants according to the account's time zone. */
      list: Effect.fnUntraced(function* (filter: TimelineFilter) {
        const { today, timezone } = yield* settings.now
        const positionOf = (entry: Entry) => `${instantFor(entry, timezone)} ${entry.id}`
        const entries = (yield* entriesOf(filter.contact_id, today))
          .filter(({ type }) => type === (filter.entry_type ?? type) && !filter.except?.includes(type))
          .map((entry) =>
            entry.type === "activity"
              ? { ...entry, occurred_at: occurredIn(timezone, { ...entry, occurred_on: entry.first ?? undefined }) }
              : entry
          )
          .map((entry) => ({ entry, position: positionOf(entry) }))
          .sort((a, b) => (a.position < b.position ? 1 : -1))
        return mapPage(paginate(entries, filter), ({ entry }) => ({
          type: entry.type,
          id: entry.id,
          title: titleOf(entry),
          occurred_at: entry.occurred_at
        }))
      })
    }
  })
}) {}
