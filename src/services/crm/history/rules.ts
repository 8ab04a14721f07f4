/** What is particular to each kind of record when a change is undone. A kind that is not named here needs nothing. */
import * as Struct from "effect/Struct"
import type { Cells, Ties } from "../../../domain/history/edit.ts"
import { FoodFields } from "../../../domain/records/food-preferences.ts"
import { MERGE_NOTE_TITLE } from "../../../domain/records/note.ts"
import { uniqueKey } from "../../../domain/text.ts"

/** Columns, with the values that only one record may have in all of them. */
export type Place = Cells

export interface UndoRule {
  /** Nothing shows or restores these from a trash, so one that was created is removed outright. */
  readonly hasNoTrash?: boolean
  /** Mob wrote it from another record's words, which must not linger in the trash. */
  readonly isByproduct?: (record: Cells) => boolean
  /** Made empty and then filled, so that undoing the first of several edits is like undoing any other. */
  readonly isMadeEmpty?: boolean
  /** A field cannot go back alone once one of its dependents has been edited. */
  readonly dependents?: Ties["dependents"]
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

/** Groups of fields that make sense only together. */
const together = (...groups: ReadonlyArray<ReadonlyArray<string>>) =>
  Object.fromEntries(groups.flatMap((group) => group.map((field) => [field, group])))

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
    dependents: together(["status", "deceased_date"], ["birthday", "birthday_calendar"]),
    unique: ({ is_me }) => (is_me ? { is_me: 1 } : undefined)
  },
  contact_alias: { hasNoTrash: true },
  distinct_pair: { hasNoTrash: true },
  former_detail: { hasNoTrash: true },
  contact_method: onePrimary("type"),
  address: onePrimary(),
  food_preferences: {
    hasNoTrash: true,
    isMadeEmpty: true,
    // An allergy that was added after a merge must not leave with the other person.
    dependents: { contact_id: Object.keys(FoodFields.fields) },
    unique: ({ contact_id }) => ({ contact_id })
  },
  note: { isByproduct: ({ title }) => String(title).startsWith(MERGE_NOTE_TITLE) },
  activity: { dependents: together(["occurred_at", "occurred_on"]) },
  life_event: { dependents: together(["occurred_at", "is_yearly"]) },
  gift: { dependents: together(["estimated_cost_minor", "currency"]) },
  debt: { dependents: together(["amount_minor", "item", "currency", "repayments", "status", "settled_at"]) },
  task: { dependents: together(["status", "completed_at"]) },
  photo: { hasNoTrash: true, dependents: { contact_id: ["digest"] }, unique: ({ contact_id }) => ({ contact_id }) },
  relationship: {
    dependents: together(["relationship_type", "label"]),
    exclusive: (record) =>
      record.relationship_type === "custom"
        ? undefined
        : live(record, Struct.pick(record, "contact_id", "related_contact_id", "relationship_type"))
  },
  reminder: {
    dependents: together([
      ...["reminder_date", "anchor_date", "frequency", "interval", "chinese_month_day"],
      ...["status", "completed_through", "last_triggered_on", "snoozed_time"]
    ]),
    unique: ({ contact_id, is_auto_generated }) =>
      is_auto_generated ? { contact_id, is_auto_generated: 1 } : undefined
  },
  notification: {
    unique: ({ source_type, source_id, occurrence }) =>
      source_type && source_id && occurrence ? { source_type, source_id, occurrence } : undefined
  }
}

export const undoRuleFor = (kindName: string): UndoRule => RULES[kindName] ?? {}
