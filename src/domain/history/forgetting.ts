/** What is left of the history's edits when something in them is forgotten. */
import * as Arr from "effect/Array"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import * as Struct from "effect/Struct"
import { ADDRESS_PARTS } from "../records/address.ts"
import { REMEMBERED_FIELDS } from "../records/former-detail.ts"
import { type Cells, differences, type KeptEdit } from "./edit.ts"

export interface Revision {
  readonly edit: KeptEdit
  /** What takes its place, if anything does. */
  readonly rest?: KeptEdit
}

export const dropped = (edit: KeptEdit): Revision => ({ edit })

/** An update with other values. One that no longer changes anything is gone. */
const revised = (edit: KeptEdit, revise: (cells: Cells) => Cells): KeptEdit | undefined => {
  const values = differences(revise(edit.before), revise(edit.after))
  return edit.action !== "update" || Record.isEmptyRecord(values.before) ? undefined : { ...edit, ...values }
}

/** An update, as if these records had never been. */
export const withoutIds = (edit: KeptEdit, ids: ReadonlyArray<unknown>): KeptEdit | undefined => {
  const isOther = (id: unknown) => !ids.includes(id)
  const without = (cell: unknown) => (Array.isArray(cell) ? cell.filter(isOther) : isOther(cell) ? cell : null)
  return revised({ ...edit, contactIds: edit.contactIds.filter(isOther) }, Record.map(without))
}

export const withoutField = (edit: KeptEdit, field: string): KeptEdit | undefined =>
  revised(edit, (cells) => Struct.omit(cells, field))

export interface Surroundings {
  /** The numbers of the changes that merge two people, or part them again. */
  readonly merges: ReadonlySet<number>
  readonly peopleFieldsOf: (kind: string) => ReadonlyArray<string>
}

/** Whose a record was before a merge is no version of it, and undoing that merge would misfile it without. */
export const moveIn = (edit: KeptEdit, { merges, peopleFieldsOf }: Surroundings): KeptEdit | undefined =>
  merges.has(edit.change) ? revised(edit, (cells) => Struct.pick(cells, ...peopleFieldsOf(edit.kind))) : undefined

/** A merge cannot be half undone, so it is forgotten whole when one of these edits is. */
export const isPartingStep = ({ kind, action }: KeptEdit): boolean =>
  kind === "contact" ? action === "purge" || action === "revive" : kind === "contact_alias" && action !== "update"

/**
 * Takes out of `edits` every earlier version of what `own` touched. `originals` leads from a copy that a merge removed
 * to the record that it kept.
 */
export const withoutVersions = (
  own: ReadonlyArray<KeptEdit>,
  edits: ReadonlyArray<KeptEdit>,
  originals: ReadonlyMap<string, string>,
  surroundings: Surroundings
): Array<Revision> => {
  const whole = new Set(own.filter(({ action }) => action !== "update").map(({ id }) => id))
  const updatesIn = (some: ReadonlyArray<KeptEdit>) =>
    Arr.groupBy(
      some.filter(({ action }) => action === "update"),
      ({ id }) => id
    )
  const [touches, updates] = [updatesIn(own), updatesIn(edits)]

  return edits.flatMap((edit): Array<Revision> => {
    if (whole.has(edit.id) || (isPartingStep(edit) && edit.contactIds.some((id) => whole.has(id))))
      return [{ edit, rest: moveIn(edit, surroundings) }]
    const id = edit.id in touches ? edit.id : (originals.get(edit.id) ?? edit.id)
    const fields = Object.keys(edit.before).filter((field) => touches[id]?.some(({ before }) => field in before))
    if (fields.length === 0) return []
    if (edit.action === "update") return [{ edit, rest: revised(edit, (cells) => Struct.omit(cells, ...fields)) }]

    // Undoing needs all of a removed record, so it takes today's values instead.
    const versioned = Arr.difference(fields, ["deleted_at", ...surroundings.peopleFieldsOf(edit.kind)])
    const today = (field: string) => updates[id]?.findLast(({ after }) => field in after)?.after[field] ?? undefined
    const before = { ...edit.before, ...Record.fromIterableWith(versioned, (field) => [field, today(field)]) }
    return Record.isEmptyRecord(differences(edit.before, before).before) ? [] : [{ edit, rest: { ...edit, before } }]
  })
}

const ECHOED_FIELDS = ["title", "description", "first_name", "value", ...REMEMBERED_FIELDS, ...ADDRESS_PARTS]

/** The forgotten texts that a notification or a former detail may repeat, by the id of their record. */
export const echoableIn = (revisions: ReadonlyArray<Revision>): Map<string, Array<string>> => {
  const texts = new Map<string, Array<string>>()
  for (const { edit, rest } of revisions) {
    const gone = ECHOED_FIELDS.filter((field) => edit.before[field] !== rest?.before[field])
      .map((field) => edit.before[field])
      .filter(Predicate.isString)
    if (gone.length > 0) texts.set(edit.id, [...(texts.get(edit.id) ?? []), ...gone])
  }
  return texts
}

export const isEcho = (offshoot: Cells, texts: ReadonlyMap<string, ReadonlyArray<string>>): boolean => {
  const { source_id, contact_id, title, body, value } = offshoot
  const said = [title, body, value].filter(Predicate.isString)
  return (texts.get(String(source_id ?? contact_id)) ?? []).some((text) => said.some((one) => one.includes(text)))
}
