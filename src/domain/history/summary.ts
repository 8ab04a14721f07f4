/** A change in a sentence. It is made when it is asked for, so that the history holds no second copy of any text. */
import * as Arr from "effect/Array"
import * as Predicate from "effect/Predicate"
import { toMajor } from "../money.ts"
import { describeRelationship } from "../records/relationship.ts"
import { brief, recordTitle } from "../records/titles.ts"
import { nounOf } from "../schema/kind.ts"
import { type Cells, idsIn, type KeptEdit, keyOfRecord } from "./edit.ts"

/** The records that a change's edits name, as they are now or were last. */
export type Cast = (kind: string, id: unknown) => Cells | undefined

const MOST_PHRASES = 3
const MOST_FIELDS = 3

/** Fields that say nothing to a person, or that only follow another. */
const BOOKKEEPING = /^(created_at|anchor_date|last_triggered_on|is_silenced|inverse_id|completed_at|settled_at|image)$/

/** An edit's fields with their values as tools show them. The calendar's secret is never among them. */
export const shownFields = ({ kind, id, before, after }: KeptEdit, cast: Cast) =>
  Object.keys(after).map((field) => {
    const [from, to] = [before[field], after[field]]
    if (field === "calendar_secret") return { field: "calendar_url", from: undefined, to: undefined }
    if (kind === "photo" && field === "digest") return { field: "image", from: undefined, to: undefined }
    if (field === "tag_ids") {
      const names = (ids: unknown) => idsIn(ids).flatMap((tag) => idsIn(cast("tag", tag)?.name))
      return { field: "tags", from: names(from), to: names(to) }
    }
    const major = (minor: unknown, { currency = cast(kind, id)?.currency }: Cells) =>
      Predicate.isNumber(minor) ? toMajor(minor, String(currency)) : undefined
    if (field === "repayments") {
      const amounts = (list: unknown, cells: Cells) =>
        Arr.ensure(list)
          .filter(Predicate.isRecord)
          .map(({ amount_minor }) => major(amount_minor, cells))
      return { field, from: amounts(from, before), to: amounts(to, after) }
    }
    if (!field.endsWith("_minor")) return { field, from, to }
    return { field: field.replace(/_minor$/, ""), from: major(from, before), to: major(to, after) }
  })

const titleIn = (cast: Cast, kind: string, id: unknown) => {
  const record = cast(kind, id)
  return record && recordTitle(record)
}

const subjectOf = ({ kind, id, contactIds }: KeptEdit, cast: Cast) => {
  const title = titleIn(cast, kind, id)
  const nameFor = (contactId: unknown) => titleIn(cast, "contact", contactId) ?? "someone"
  if (kind === "contact") return nameFor(id)
  if (kind === "settings") return "the settings"
  if (kind === "distinct_pair") return `the mark that ${contactIds.map(nameFor).join(" and ")} are two people`
  const record = cast(kind, id)
  if (kind === "relationship" && record) {
    const [one, other] = [nameFor(record.contact_id), nameFor(record.related_contact_id)]
    return `the relationship "${describeRelationship(one, String(record.relationship_type), other)}"`
  }
  const whose = contactIds.slice(0, 3).map(nameFor).join(", ")
  return `the ${nounOf(kind)}${title ? ` "${title}"` : ""}${whose && ` for ${whose}`}`
}

const fieldPhrase = ({ field, from, to }: ReturnType<typeof shownFields>[number], cast: Cast) => {
  const spell = (value: unknown) => {
    const parts = Arr.ensure(value ?? []).map((part) =>
      /contact_ids?$/.test(field) ? titleIn(cast, "contact", part) : JSON.stringify(part).replace(/^"(.*)"$/, "$1")
    )
    return brief(parts.join(", "))
  }
  const [name, old, now] = [nounOf(field.replace(/^is_|(_contact)?_id(?=s?$)/g, "")), spell(from), spell(to)]
  if (old === "") return now === "" ? name : `${name} set to ${now}`
  return now === "" ? `${name} cleared (was ${old})` : `${name} from ${old} to ${now}`
}

const phraseOf = (edit: KeptEdit, cast: Cast) => {
  const subject = subjectOf(edit, cast)
  if (edit.action !== "update")
    return `${{ create: "added", revive: "restored", purge: "removed" }[edit.action]} ${subject}`
  if ("deleted_at" in edit.after) return `${edit.after.deleted_at === null ? "restored" : "deleted"} ${subject}`
  const fields = shownFields(edit, cast).filter(({ field }) => !BOOKKEEPING.test(field))
  const said = fields.slice(0, MOST_FIELDS).map((field) => fieldPhrase(field, cast))
  const more = fields.length > MOST_FIELDS ? [`${fields.length - MOST_FIELDS} more`] : []
  return `changed ${subject}${said.length > 0 ? `: ${[...said, ...more].join(", ")}` : ""}`
}

const isMerge = ({ kind, action }: KeptEdit) => kind === "contact_alias" && action === "create"

/** The edits that a person would mention, without those that only come with them. */
const telling = (edits: ReadonlyArray<KeptEdit>, cast: Cast) => {
  const merged = edits.filter(isMerge).flatMap(({ id, contactIds }) => [id, ...contactIds])
  const created = new Set(edits.filter(({ action }) => action === "create").map(keyOfRecord))
  const isAside = (edit: KeptEdit) => {
    const { kind, id, action, contactIds, after } = edit
    const { inverse_id, is_me } = cast(kind, id) ?? {}
    if (isMerge(edit)) return false
    if (contactIds.some((contactId) => merged.includes(contactId))) return true
    if (
      action === "update" &&
      (created.has(keyOfRecord(edit)) || (Object.keys(after).join() === "is_primary" && !after.is_primary))
    )
      return true
    if (action === "create" && (kind === "former_detail" || kind === "tag" || is_me === true)) return true
    return Predicate.isString(inverse_id) && inverse_id < id
  }
  const told = edits.filter((edit) => !isAside(edit))
  return told.length > 0 ? told : edits
}

const sentence = (text: string) => `${text.replace(/^./, (letter) => letter.toUpperCase())}.`

/** `edits` are the user's, or the first of them. */
export const summarise = (edits: ReadonlyArray<KeptEdit>, cast: Cast, areThereMore: boolean): string => {
  const phrases = telling(edits, cast).map((edit) =>
    isMerge(edit)
      ? `merged ${titleIn(cast, edit.kind, edit.id) ?? titleIn(cast, "contact", edit.id) ?? "someone"} into ${titleIn(cast, "contact", edit.contactIds[0]) ?? "someone"}`
      : phraseOf(edit, cast)
  )
  const rest =
    phrases.length > MOST_PHRASES ? `; and ${phrases.length - MOST_PHRASES}${areThereMore ? " or" : ""} more` : ""
  return sentence((phrases.slice(0, MOST_PHRASES).join("; ") || "changed nothing") + rest)
}

export const summariseImport = (created: number, names: ReadonlyArray<string>): string =>
  sentence(
    `imported a file with ${created} new ${created === 1 ? "person" : "people"}` +
      (names.length > 0 ? ` (${names.join(", ")}${created > names.length ? "…" : ""})` : "")
  )

export const summariseErasure = (kind: string): string => sentence(`erased one ${nounOf(kind)} for good`)
