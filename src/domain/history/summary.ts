/** A change in a sentence. It is made when it is asked for, so that the history holds no second copy of any text. */
import * as Arr from "effect/Array"
import * as Predicate from "effect/Predicate"
import { formatMoney } from "../money.ts"
import { describeRelationship } from "../records/relationship.ts"
import { brief, recordTitle } from "../records/titles.ts"
import { nounOf } from "../schema/kind.ts"
import { counted } from "../text.ts"
import type { Cast, Cells, KeptEdit } from "./edit.ts"
import { type Scene, type ShownField, shownFields } from "./shown-fields.ts"
import { isMerge, telling } from "./telling.ts"

const MOST_PHRASES = 3
const MOST_FIELDS = 3

/** Fields that say nothing to a person, or that only follow another. */
const BOOKKEEPING = new Set([
  ...["created_at", "inverse_id", "image", "completed_at", "settled_at", "occurred_on"],
  ...["anchor_date", "last_triggered_on", "completed_through", "chinese_month_day", "is_silenced"]
])

/** The statuses that are said as verbs. */
const DEEDS = ["completed", "dismissed", "settled", "archived"]

const titleIn = (cast: Cast, kind: string, id: unknown) => {
  const record = cast(kind, id)
  return record && recordTitle(record)
}

const nameIn = (cast: Cast) => (contactId: unknown) => titleIn(cast, "contact", contactId) ?? "someone"

const listed = (words: ReadonlyArray<string>) => {
  const parts =
    words.length > MOST_FIELDS ? [...words.slice(0, MOST_FIELDS), `${words.length - MOST_FIELDS} more`] : words
  return parts.length > 1 ? `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}` : parts.join()
}

const thingOf = ({ kind, id }: KeptEdit, cast: Cast) => {
  const [type, title] = [cast(kind, id)?.type, titleIn(cast, kind, id)]
  const noun = kind === "contact_method" && (type === "email" || type === "phone") ? type : nounOf(kind)
  return `the ${noun}${title ? ` "${title}"` : ""}`
}

const subjectOf = (edit: KeptEdit, cast: Cast) => {
  const { kind, id, contactIds } = edit
  const nameFor = nameIn(cast)
  if (kind === "contact") return nameFor(id)
  if (kind === "settings") return "the settings"
  if (kind === "distinct_pair") return `the mark that ${contactIds.map(nameFor).join(" and ")} are two people`
  const record = cast(kind, id)
  if (kind === "relationship" && record) {
    const [one, other] = [nameFor(record.contact_id), nameFor(record.related_contact_id)]
    return `the relationship "${describeRelationship(one, String(record.label ?? record.relationship_type), other)}"`
  }
  const whose = listed(contactIds.map(nameFor))
  return `${thingOf(edit, cast)}${whose && ` ${kind === "activity" ? "with" : "for"} ${whose}`}`
}

const fieldPhrase = ({ field, from, to }: ShownField, cast: Cast) => {
  const name = nounOf(field.replace(/^is_|(_contact)?_id(?=s?$)/g, ""))
  if (Predicate.isBoolean(to)) return `${to ? "now" : "no longer"} ${name}`
  const spell = (part: unknown) => {
    if (/contact_ids?$/.test(field)) return nameIn(cast)(part)
    const text = Predicate.isString(part) ? part : JSON.stringify(part)
    return brief(field.endsWith("_at") ? text.replace(/T(\d\d:\d\d).*/, " $1") : text)
  }
  const [old, now] = [Arr.ensure(from ?? []).map(spell), Arr.ensure(to ?? []).map(spell)]
  const [lost, gained] = [listed(Arr.difference(old, now)), listed(Arr.difference(now, old))]
  if (lost === "" && gained === "") return `${name} edited`
  if (lost !== "" && gained !== "") return `${name} from ${lost} to ${gained}`
  if (Array.isArray(to)) return lost === "" ? `added ${gained} to ${name}` : `removed ${lost} from ${name}`
  return lost === "" ? `${name} set to ${gained}` : `${name} cleared (was ${lost})`
}

const repaidIn = ({ repayments }: Cells) =>
  Arr.ensure(repayments)
    .filter(Predicate.isRecord)
    .reduce((sum, { amount_minor }) => sum + Number(amount_minor), 0)

/** An update as the one thing that the user did, where it is such a thing. */
const deedOf = (edit: KeptEdit, subject: string, fields: ReadonlyArray<ShownField>, cast: Cast) => {
  const { kind, id, before, after } = edit
  const isOnly = (...names: ReadonlyArray<string>) => fields.every(({ field }) => names.includes(field))
  const repaid = repaidIn(after) - repaidIn(before)
  if ("deleted_at" in after) return `${after.deleted_at === null ? "restored" : "deleted"} ${subject}`
  if ("calendar_secret" in after) return "reset the calendar link"
  if (repaid > 0 && isOnly("repayments", "status"))
    return `recorded a repayment of ${formatMoney(repaid, String(cast(kind, id)?.currency))} on ${subject}`
  if (before.contact_id && after.contact_id && isOnly("contact_id") && kind !== "relationship")
    return `moved ${thingOf(edit, cast)} from ${nameIn(cast)(before.contact_id)} to ${nameIn(cast)(after.contact_id)}`
  if (!isOnly("status", "reminder_date", "snoozed_time")) return undefined
  if (after.completed_through) return `completed ${subject}`
  if (after.status === "snoozed" && Predicate.isString(after.reminder_date))
    return `snoozed ${subject} until ${after.reminder_date}`
  const deed = DEEDS.find((status) => status === after.status)
  return deed && isOnly("status") ? `${deed} ${subject}` : undefined
}

const phraseOf = (edit: KeptEdit, scene: Scene) => {
  const { cast } = scene
  if (isMerge(edit)) return `merged ${nameIn(cast)(edit.id)} into ${nameIn(cast)(edit.contactIds[0])}`
  const subject = subjectOf(edit, cast)
  if (edit.action !== "update")
    return `${{ create: "added", revive: "restored", purge: "removed" }[edit.action]} ${subject}`
  const fields = shownFields(edit, scene).filter(({ field }) => !BOOKKEEPING.has(field))
  const said = fields.slice(0, MOST_FIELDS).map((field) => fieldPhrase(field, cast))
  const more = fields.length > MOST_FIELDS ? [`and ${fields.length - MOST_FIELDS} more`] : []
  return (
    deedOf(edit, subject, fields, cast) ??
    `changed ${subject}${said.length > 0 ? `: ${[...said, ...more].join(", ")}` : ""}`
  )
}

const sentence = (text: string) => text.replace(/^./, (letter) => letter.toUpperCase()).replace(/(?<![.…])$/, ".")

/** `edits` are the user's, or the first of them. */
export const summarise = (edits: ReadonlyArray<KeptEdit>, scene: Scene, areThereMore: boolean): string => {
  const told = telling(edits, scene.cast)
  const phrases = told.slice(0, MOST_PHRASES).map((edit) => phraseOf(edit, scene))
  const left = told.length - phrases.length
  if (left > 0) phrases.push(`and ${areThereMore ? "many" : left} more`)
  return sentence(phrases.join("; ") || "changed nothing")
}

/** `others` counts the people already here whom it added to. */
export const summariseImport = (created: number, names: ReadonlyArray<string>, others: number): string => {
  const people = `${created.toLocaleString("en")} new ${created === 1 ? "person" : "people"}`
  const named = names.length > 0 ? ` (${names.join(", ")}${created > names.length ? "…" : ""})` : ""
  const parts = [
    ...(created > 0 ? [people + named] : []),
    ...(others > 0 ? [`more about ${counted(others, "contact")} already here`] : [])
  ]
  return sentence(`imported a file${parts.length > 0 ? ` with ${parts.join(", and ")}` : ""}`)
}

export const summariseErasure = (kind: string): string => sentence(`erased one ${nounOf(kind)} for good`)
