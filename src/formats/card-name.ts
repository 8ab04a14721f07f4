import { formalName, isFamilyFirst } from "../domain/identity/name-order.ts"
import { affixIn, isHonorific, isSuffix, repeatsAffix } from "../domain/identity/titles.ts"
import { fold, foldedWords } from "../domain/text.ts"
import { addCustomField, addMethod, type Card, isMobs, nicknamesIn, setField } from "./card.ts"
import { hasLegalForm } from "./name-forms.ts"
import { affixesApart, splitName } from "./person-name.ts"

const PARTS = ["first_name", "middle_name", "last_name"] as const

const hasName = ({ fields }: Card) => PARTS.some((part) => fields[part])

/** Titles and suffixes come as custom fields from Mob 0.1.0's exports, and from headings that could mean more. */
const liftAffixes = ({ fields, customFields }: Card) => {
  for (const field of customFields.splice(0)) {
    const affix = affixIn(field.name, field.value)
    if (affix !== undefined) fields[affix] ??= field.value.trim()
    if (!repeatsAffix(fields, field.name, field.value)) customFields.push(field)
  }
}

/** An app that only counts words makes a first name of "Dr." and a last name of "Jr.", with the real one in the middle. */
const undoCountedSplit = ({ fields }: Card) => {
  const { first_name = "", middle_name, last_name = "" } = fields
  if (middle_name === undefined || first_name === "" || last_name === "") return
  if (fields.name_suffix === undefined && isSuffix(last_name))
    Object.assign(fields, { middle_name: undefined, last_name: middle_name.replace(/,$/, ""), name_suffix: last_name })
  else if (fields.name_prefix === undefined && isHonorific(first_name) && /\.$|^(Mrs?|Ms|Dr)$/.test(first_name))
    Object.assign(fields, { name_prefix: first_name, first_name: middle_name, middle_name: undefined })
}

const moveTypedAffixes = ({ fields }: Card) => {
  if (fields.first_name === undefined || fields.last_name === undefined) return
  const { name_prefix, first_name, last_name, name_suffix } = affixesApart(fields.first_name, fields.last_name)
  if (name_prefix && (fields.name_prefix ?? name_prefix) === name_prefix)
    Object.assign(fields, { name_prefix, first_name })
  if (name_suffix && (fields.name_suffix ?? name_suffix) === name_suffix)
    Object.assign(fields, { name_suffix, last_name })
}

/** Whether the card's own parts of a name hold every word of `text`. */
const isSaid = (text: string, { fields }: Card) => {
  const { name_prefix, first_name = "", middle_name = "", last_name = "", name_suffix, nickname } = fields
  // Chinese, Japanese and Korean names are written without a space.
  const runTogether = [last_name + middle_name + first_name, first_name + last_name]
  const known = new Set(
    foldedWords([name_prefix, first_name, middle_name, last_name, name_suffix, nickname, ...runTogether].join(" "))
  )
  return foldedWords(text).every((word) => known.has(word))
}

/** A firm has one name. A card that also names someone else there is that person's. */
const nameFirm = (card: Card) => {
  const { fields, fullName } = card
  const parts = PARTS.map((part) => fields[part]).filter(Boolean)
  const name = fullName || fields.company || parts.join(" ")
  const words = new Set(foldedWords(name))
  const isPerson = hasName(card) && fields.company !== undefined && fold(fields.company) !== fold(name)
  if (name === "" || isPerson || !foldedWords(parts.join(" ")).every((word) => words.has(word))) return
  Object.assign(fields, { first_name: name, middle_name: undefined, last_name: undefined })
  fields.company ??= name
}

/** Takes from the name in one piece whatever the card does not say elsewhere. */
const readFullName = (card: Card, fullName: string) => {
  const { fields, methods } = card
  if (hasName(card) && fullName === formalName(fields)) return
  const standIns = [fields.company, ...methods.map(({ value }) => value)]
  if (standIns.some((standIn) => standIn !== undefined && fold(standIn) === fold(fullName))) return
  if (hasName(card) && isSaid(fullName, card)) return

  const { name_prefix, name_suffix, nickname, maiden_name, pronouns, ...split } = splitName(fullName)
  const { last_name = "" } = fields
  const beginsWithFamily = last_name !== "" && isFamilyFirst(fullName) && fullName.startsWith(last_name)
  const names: typeof split =
    beginsWithFamily && !/\s/.test(fullName) ? { last_name, first_name: fullName.slice(last_name.length) } : split
  if (PARTS.every((part) => fields[part] === undefined || fields[part] === names[part])) Object.assign(fields, names)
  else if (!isSaid(formalName(names), card)) return addCustomField(card, "Display name", fullName)

  const extras = [
    ["name_prefix", name_prefix],
    ["name_suffix", name_suffix],
    ["nickname", nickname],
    ["maiden_name", maiden_name],
    ["pronouns", pronouns]
  ] as const
  for (const [field, value] of extras) if (value !== undefined && !isSaid(value, card)) setField(card, field, value)
}

/** A name that was copied from a mail app has its address behind it. */
const takeAddressFromName = (card: Card) => {
  const [, name, value] = /^([^<>@]+) <([^<>@\s]+@[^<>@\s]+)>$/.exec(card.fullName ?? "") ?? []
  if (value === undefined) return
  card.fullName = name
  addMethod(card, { type: "email", value })
}

/** Leaves the card with the best name that it has, in its fields. */
export const settleName = (card: Card): void => {
  takeAddressFromName(card)
  const { fields, fullName, methods } = card
  liftAffixes(card)
  const isCompanys = !isMobs(card) && fullName !== undefined && fullName === fields.company && hasLegalForm(fullName)
  if (card.isFirm || isCompanys) nameFirm(card)
  else if (!isMobs(card)) {
    undoCountedSplit(card)
    moveTypedAffixes(card)
  }
  if (fullName) readFullName(card, fullName)
  if (hasName(card)) return
  const valueOf = (wanted: string) => methods.find(({ type }) => type === wanted)?.value
  fields.first_name =
    nicknamesIn(fields.nickname)[0] ?? fields.company ?? valueOf("email") ?? valueOf("phone") ?? methods[0]?.value
}
