/** What the history keeps of a write, and when two writes touch the same thing. */
import * as Arr from "effect/Array"
import * as Predicate from "effect/Predicate"

/** By field. `null` is a field with no value. */
export type Cells = Readonly<Record<string, unknown>>

export interface KeptEdit {
  readonly change: number
  readonly position: number
  readonly kind: string
  readonly id: string
  readonly action: "create" | "update" | "purge" | "revive"
  /** A side effect, such as a birthday reminder's new title. */
  readonly isUpkeep: boolean
  readonly contactIds: ReadonlyArray<string>
  /** The fields that an update changed, or the whole of a purged record. A new record is not kept a second time. */
  readonly before: Cells
  readonly after: Cells
}

export interface KeptChange {
  /** Its place in the order of changes. */
  readonly number: number
  readonly id: string
  readonly made_at: string
  readonly source: string
  /** The number of the change that it took back. */
  readonly undoes: number | null
  readonly is_undone: number
  /** Of a permanent deletion, only the kind of record is kept. */
  readonly erased_kind: string | null
}

/** The records that a change's edits name, as the change left them. */
export type Cast = (kind: string, id: unknown) => Cells | undefined

const UNKEPT = ["id", "updated_at", "contact_name"]

/** The fields in which two versions of a record differ. */
export const differences = (before: Cells, after: Cells) => {
  const fields = Object.keys({ ...before, ...after }).filter(
    (field) =>
      !UNKEPT.includes(field) &&
      before[field] !== after[field] &&
      JSON.stringify(before[field]) !== JSON.stringify(after[field])
  )
  const cellsOf = (record: Cells) => Object.fromEntries(fields.map((field) => [field, record[field] ?? null]))
  return { before: cellsOf(before), after: cellsOf(after) }
}

export const keyOfRecord = ({ kind, id }: Pick<KeptEdit, "kind" | "id">): string => `${kind} ${id}`

export const idsIn = (value: unknown): Array<string> => Arr.ensure(value).filter(Predicate.isString)

const relinked = ({ before, after }: KeptEdit, field: string) => {
  const [old, now] = [idsIn(before[field]), idsIn(after[field])]
  return [...Arr.difference(old, now), ...Arr.difference(now, old)]
}

/** How the fields of a kind bear on each other. */
export interface Ties {
  /** In a list of links, each link is its own matter. */
  readonly linkField?: string
  /** For a field, those whose later values rest on it. */
  readonly dependents?: Partial<Record<string, ReadonlyArray<string>>>
}

/** Whether a later edit of the same record touched this field too. */
export const isTouchedBy = (later: KeptEdit, edit: KeptEdit, field: string, { linkField, dependents }: Ties): boolean =>
  later.action !== "update" ||
  (field === linkField
    ? Arr.intersection(relinked(edit, field), relinked(later, field)).length > 0
    : [field, ...(dependents?.[field] ?? [])].some((one) => one in later.before))

/** Marks a record that a merge is about to remove as a copy of another, so that erasing that one reaches it. */
export const asCopyOf = <A extends object>(keptId: string, record: A): A => ({ ...record, copy_of: keptId })

/** A list of links as it is without this edit, and with all that came after it. */
export const linksWithout = (edit: KeptEdit, field: string, current: unknown): Array<string> => {
  const [old, made, now] = [idsIn(edit.before[field]), idsIn(edit.after[field]), idsIn(current)]
  return [...old.filter((id) => now.includes(id) || !made.includes(id)), ...Arr.difference(now, [...old, ...made])]
}

/** Of the changes after one, those that still count: a change and its undoing cancel out. */
export const inEffect = <Change extends Pick<KeptChange, "number" | "undoes">>(latestFirst: ReadonlyArray<Change>) => {
  const standing = new Map(latestFirst.map((change) => [change.number, change]))
  for (const { number, undoes } of latestFirst) {
    if (undoes !== null && standing.has(number) && standing.delete(undoes)) standing.delete(number)
  }
  return standing
}
