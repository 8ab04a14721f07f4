import type { Likeness } from "../../../domain/identity/details.ts"
import { type Entry, shortKey } from "../../../formats/book.ts"
import type { AnyKind, Values } from "../../../formats/fit.ts"
import { OffHeapList } from "../../../formats/off-heap-list.ts"
import { ruleFor } from "./rules.ts"

/** Bounds the comparisons for a card with thousands of lines that only look alike. */
const MOST_ALIKE = 20
/** Bounds what is held of one person, who may have thousands of notes in a document. */
const MOST_LINES = 1000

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
    shortKey(keyOf(record, rule.contentKey?.(record) ?? JSON.stringify(fields.map((field) => record[field]))))

  const alike = new Map<string, Array<Held>>()
  const unique = new OffHeapList<Held>()
  const primaries = new Set<string>()

  /** Gives a record the places that only one may have. It stops being primary if another is. */
  const admit = (record: Held): Held => {
    const key = rule.uniqueKey?.(record)
    if (key !== undefined) unique.put(record, shortKey(key))
    if (!rule.primaryGroup || !record.is_primary || record.deleted_at !== undefined) return record
    const group = keyOf(record, rule.primaryGroup(record))
    if (primaries.has(group)) return { ...record, is_primary: false }
    primaries.add(group)
    return record
  }

  /** The records planned for the latest card, whose lines come in a row. */
  let card = { owner: "", count: 0, records: new Map<string, Array<Held>>() }
  /** A new record is asked about twice, and its key is dear. */
  let latest: { readonly record: Held; readonly planned: Array<Held> } | undefined
  const plannedLike = (record: Held, likeness: Likeness) => {
    if (latest?.record === record) return latest.planned
    const owner = keyOf(record, "")
    if (owner !== card.owner) card = { owner, count: 0, records: new Map() }
    if (++card.count > MOST_LINES) return []
    const key = likeness.key(record)
    latest = { record, planned: card.records.get(key) ?? [] }
    card.records.set(key, latest.planned)
    return latest.planned
  }

  return {
    /** Takes note of a new record, and gives it as it is to be stored. */
    admit: (record: Held) => {
      const admitted = admit(record)
      const planned = rule.repeats && plannedLike(record, rule.repeats)
      if (planned && planned.length < MOST_ALIKE) planned.push(admitted)
      return admitted
    },

    /** The earlier line of its card that this one repeats, and what that line gains. A record with an id is no line. */
    repeatOf: (entry: Entry, record: Held) => {
      const { repeats } = rule
      if (repeats === undefined || entry.source !== undefined) return undefined
      const planned = plannedLike(record, repeats)
      const first = planned.find((other) => repeats.isSame(other, record))
      if (first === undefined) return undefined
      const isPromoted = record.is_primary && !first.is_primary && admit({ ...first, is_primary: true }).is_primary
      const changes = { ...repeats.takeOver(first, record), ...(isPromoted ? { is_primary: true } : {}) }
      planned[planned.indexOf(first)] = { ...first, ...changes }
      return { first, changes }
    },

    /** Takes note of a record that is here already. */
    hold: (record: Held) => {
      const key = contentKeyOf(admit(record))
      if (!alike.get(key)?.push(record)) alike.set(key, [record])
    },

    /** The record, here or planned, beside which this one cannot exist. */
    rivalOf: (record: Held) => {
      const key = rule.uniqueKey?.(record)
      return key === undefined ? undefined : unique.get(shortKey(key))
    },

    twinOf: (entry: Entry, record: Held) => {
      const others = alike.size === 0 ? undefined : alike.get(contentKeyOf(record))
      if (others === undefined) return undefined
      if (rule.twinAmong) return rule.twinAmong(others, record, entry)
      // Two equal debts are two debts, so a record here answers for only one of the file's.
      const twin = others.find(({ id }) => entry.source === undefined || !claimed.has(id))
      if (twin) claimed.add(twin.id)
      return twin
    }
  }
}
