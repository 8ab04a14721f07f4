import * as Predicate from "effect/Predicate"
import { type Cast, type KeptEdit, keyOfRecord } from "./edit.ts"

export const isMerge = ({ kind, action }: KeptEdit): boolean => kind === "contact_alias" && action === "create"

const isKnockOn = ({ after }: KeptEdit) => {
  const fields = Object.keys(after).join()
  return fields === "is_silenced" || (fields === "is_primary" && !after.is_primary)
}

/** The edits that a person would mention, without those that only come with them. */
export const telling = (edits: ReadonlyArray<KeptEdit>, cast: Cast): ReadonlyArray<KeptEdit> => {
  const merged = new Set(edits.filter(isMerge).flatMap(({ id, contactIds }) => [id, ...contactIds]))
  const created = new Set(edits.filter(({ action }) => action === "create").map(keyOfRecord))
  const isAside = (edit: KeptEdit) => {
    const { kind, id, action, contactIds } = edit
    const { inverse_id, is_me } = cast(kind, id) ?? {}
    if (isMerge(edit)) return false
    if (kind === "former_detail" || kind === "card" || contactIds.some((contactId) => merged.has(contactId)))
      return true
    if (action === "update" && (created.has(keyOfRecord(edit)) || isKnockOn(edit))) return true
    if (action === "create" && (kind === "tag" || is_me === true)) return true
    if ((kind === "contact_method" || kind === "address") && created.has(`contact ${contactIds[0]}`)) return true
    return Predicate.isString(inverse_id) && inverse_id < id
  }
  const told = edits.filter((edit) => !isAside(edit))
  return told.length > 0 ? told : edits
}
