/** What is particular to each kind of record when a change is undone. A kind that is not named here needs nothing. */
import * as Struct from "effect/Struct"
import type { Cells } from "../../../domain/history/edit.ts"
import { uniqueKey } from "../../../domain/text.ts"

/** Columns, with the values that only one record may have in all of them. */
export type Place = Cells

export interface UndoRule {
  /** Nothing shows or restores these from a trash, so one that was created is removed outright. */
  readonly hasNoTrash?: boolean
  /** Made in passing by the first change that needs it, so it stays for as long as anything else does. */
  readonly isShared?: (record: Cells) => boolean
  /** What a record gives up when its creation is undone. */
  readonly whenTrashed?: Cells
  /** A unique index, which every single write must respect. */
  readonly unique?: (record: Cells) => Place | undefined
  /** A service's rule, which must hold once the whole change is undone. */
  readonly exclusive?: (record: Cells) => Place | undefined
  /** How a record makes way for the one that has taken its exclusive place. Without this, that is a conflict. */
  readonly makeWay?: Cells
}

const live = (record: Cells, place: Place) =>
  record.deleted_at === undefined ? { ...place, deleted_at: null } : undefined

const named: UndoRule = {
  isShared: () => true,
  unique: (record) => live(record, { name_key: uniqueKey(String(record.name)) })
}

const onePrimary = (...columns: ReadonlyArray<string>): UndoRule => ({
  exclusive: (record) =>
    record.is_primary ? live(record, { ...Struct.pick(record, "contact_id", ...columns), is_primary: 1 }) : undefined,
  makeWay: { is_primary: false }
})

const RULES: Partial<Record<string, UndoRule>> = {
  tag: named,
  activity_type: named,
  relationship_type: { hasNoTrash: true, isShared: () => true, unique: ({ name }) => ({ name }) },
  contact: {
    isShared: ({ is_me }) => is_me === true,
    whenTrashed: { is_me: false },
    unique: ({ is_me }) => (is_me ? { is_me: 1 } : undefined)
  },
  contact_alias: { hasNoTrash: true },
  distinct_pair: { hasNoTrash: true },
  former_detail: { hasNoTrash: true },
  contact_method: onePrimary("type"),
  address: onePrimary(),
  food_preferences: { hasNoTrash: true, unique: ({ contact_id }) => ({ contact_id }) },
  photo: { hasNoTrash: true, unique: ({ contact_id }) => ({ contact_id }) },
  relationship: {
    exclusive: (record) =>
      record.relationship_type === "custom"
        ? undefined
        : live(record, Struct.pick(record, "contact_id", "related_contact_id", "relationship_type"))
  },
  reminder: {
    unique: ({ contact_id, is_auto_generated }) =>
      is_auto_generated ? { contact_id, is_auto_generated: 1 } : undefined
  },
  notification: {
    unique: ({ source_type, source_id, occurrence }) =>
      source_type && source_id && occurrence ? { source_type, source_id, occurrence } : undefined
  }
}

export const undoRuleFor = (kindName: string): UndoRule => RULES[kindName] ?? {}
