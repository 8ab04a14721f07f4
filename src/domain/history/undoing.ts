/** Which edits of a change can be taken back, given those that came after it. */
import * as Arr from "effect/Array"
import * as Struct from "effect/Struct"
import { isTouchedBy, type KeptEdit, keyOfRecord, type Ties } from "./edit.ts"
import { isMerge } from "./telling.ts"

interface Obstacle {
  readonly edit: KeptEdit
  readonly later: KeptEdit
}

interface Circumstances {
  /** The user's edits in the later changes that are in effect, as far as they concern the same records or are merges. */
  readonly later: ReadonlyArray<KeptEdit>
  /** The records that stay although the change created them, since others have come to use them. */
  readonly staying: ReadonlySet<string>
  readonly tiesOf: (kind: string) => Ties
  /** How many of a new record's contacts, counted from the first, hide it when they are in the trash. */
  readonly ownerCountOf: (kind: string) => number
}

const isCreation = ({ action }: KeptEdit) => action === "create"

const newcomersIn = function* (edits: ReadonlyArray<KeptEdit>) {
  const ids = new Set<string>()
  for (const edit of edits) if (edit.kind === "contact" && isCreation(edit)) yield ids.add(edit.id)
  return ids
}

/**
 * The edits to reverse, latest first, without the fields that were touched since. Each of those is an obstacle, which a
 * caller may refuse or pass over. It yields after each edit, of which an import has very many.
 */
export const planUndoing = function* (
  edits: ReadonlyArray<KeptEdit>,
  { later, staying, tiesOf, ownerCountOf }: Circumstances
) {
  const laterByRecord = Arr.groupBy(later, keyOfRecord)
  const newcomers = yield* newcomersIn(edits)
  // Someone into whom an older contact was merged now holds memories that this change did not bring.
  const merges = later.filter((edit) => isMerge(edit) && !newcomers.has(edit.id))
  const mergeInto = new Map(merges.map((merge) => [merge.contactIds[0], merge]))
  const obstacles: Array<Obstacle> = []

  const unobstructed = (edit: KeptEdit): Array<KeptEdit> => {
    const since = laterByRecord[keyOfRecord(edit)] ?? []
    const noting = (touch: KeptEdit | undefined) => {
      if (touch && !edit.isUpkeep) obstacles.push({ edit, later: touch })
      return touch
    }
    if (isCreation(edit) && staying.has(keyOfRecord(edit))) return []
    if (noting(edit.contactIds.flatMap((id) => (newcomers.has(id) && mergeInto.get(id)) || [])[0])) return []
    // A new contact goes to the trash whole, edits and all, where nothing is lost.
    if (edit.action !== "update")
      return noting(since.at(-1)) && !(edit.kind === "contact" && isCreation(edit)) ? [] : [edit]
    const touched = Object.keys(edit.before).filter((field) =>
      noting(since.findLast((touch) => isTouchedBy(touch, edit, field, tiesOf(edit.kind))))
    )
    return [touched.length === 0 ? edit : { ...edit, before: Struct.omit(edit.before, ...touched) }]
  }

  const open: Array<KeptEdit> = []
  for (const edit of edits) yield open.push(...unobstructed(edit))
  const trashed = yield* newcomersIn(open)
  // Such records are left as they are, so that restoring the contact brings back all of them.
  const goesWithContact = (edit: KeptEdit) =>
    isCreation(edit) && edit.contactIds.slice(0, ownerCountOf(edit.kind)).some((id) => trashed.has(id))
  const steps: Array<KeptEdit> = []
  for (const edit of open.reverse()) yield goesWithContact(edit) || steps.push(edit)
  return { steps, obstacles }
}
