import type { Entry } from "../../../formats/book.ts"
import type { AnyKind, Values } from "../../../formats/fit.ts"
import { ruleFor } from "./rules.ts"

/**
 * Finds, among the records of one kind that are here, the one that says the same as a file's. `claimed` holds the ids
 * of those that the file has under their own identity.
 */
export const twinFinder = <Held extends Values & { readonly id: string }>(
  kind: AnyKind,
  contactIdsOf: (record: Held) => ReadonlyArray<string>,
  claimed: Set<string>
) => {
  const rule = ruleFor(kind.name)
  const fields = Object.keys(kind.shape.properties)
  const keyOf = (record: Held, content: string) =>
    `${contactIdsOf(record).join()} ${record.deleted_at !== undefined} ${content}`
  const contentKeyOf = (record: Held) =>
    keyOf(record, rule.contentKey?.(record) ?? JSON.stringify(fields.map((field) => record[field])))

  const alike = new Map<string, Array<Held>>()
  const unique = new Map<string | undefined, Held>()
  const primaries = new Set<string>()

  /** Gives a record the places that only one may have. It stops being primary if another is. */
  const admit = (record: Held): Held => {
    const key = rule.uniqueKey?.(record)
    if (key !== undefined) unique.set(key, record)
    if (!rule.primaryGroup || !record.is_primary || record.deleted_at !== undefined) return record
    const group = keyOf(record, rule.primaryGroup(record))
    if (primaries.has(group)) return { ...record, is_primary: false }
    primaries.add(group)
    return record
  }

  return {
    admit,

    /** Takes note of a record that is here already. */
    hold: (record: Held) => {
      const key = contentKeyOf(admit(record))
      if (!alike.get(key)?.push(record)) alike.set(key, [record])
    },

    /** The record, here or planned, beside which this one cannot exist. */
    rivalOf: (record: Held) => unique.get(rule.uniqueKey?.(record)),

    twinOf: (entry: Entry, record: Held) => {
      const others = alike.size === 0 ? undefined : alike.get(contentKeyOf(record))
      if (others === undefined) return undefined
      if (rule.isSaidBy) return rule.isSaidBy(others, record, entry) ? others[0] : undefined
      // Two equal debts are two debts, so a record here answers for only one of the file's.
      const twin = others.find(({ id }) => entry.source === undefined || !claimed.has(id))
      if (twin) claimed.add(twin.id)
      return twin
    }
  }
}
