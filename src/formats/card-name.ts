import { fold, foldedWords } from "../domain/text.ts"
import { addCustomField, type Card } from "./card.ts"
import { isHonorific, splitName } from "./person-name.ts"

/** Whether the name in one piece says anything that the card does not say elsewhere. */
const isNews = (fullName: string, { fields, methods, customFields }: Card) => {
  const { first_name, middle_name, last_name, nickname, company } = fields
  if (fullName === `${first_name} ${last_name}`) return false
  const hasName = [first_name, middle_name, last_name].some(Boolean)
  const standIns = [company, ...methods.map(({ value }) => value)]
  if (standIns.some((standIn) => standIn !== undefined && fold(standIn) === fold(fullName))) return false
  if (!hasName) return true
  const affixes = customFields.filter(({ name }) => /prefix|suffix|^title$/i.test(name)).map(({ value }) => value)
  const known = new Set(foldedWords([first_name, middle_name, last_name, nickname, ...affixes].join(" ")))
  // Chinese and Japanese names are written without a space.
  const isRunTogether = [`${last_name}${first_name}`, `${first_name}${last_name}`].includes(fullName)
  return !isRunTogether && foldedWords(fullName).some((word) => !known.has(word) && !isHonorific(word))
}

/** Leaves the card with the best name that it has, in its fields. */
export const settleName = (card: Card): void => {
  const { fields, fullName, methods } = card
  if (fullName && isNews(fullName, card)) {
    const { prefix, suffix, ...names } = splitName(fullName)
    const agrees = (["first_name", "middle_name", "last_name"] as const).every(
      (part) => fields[part] === undefined || fields[part] === names[part]
    )
    if (agrees) {
      Object.assign(fields, names)
      addCustomField(card, "Name prefix", prefix)
      addCustomField(card, "Name suffix", suffix)
    } else addCustomField(card, "Display name", fullName)
  }
  if ([fields.first_name, fields.middle_name, fields.last_name].some(Boolean)) return
  const valueOf = (wanted: string) => methods.find(({ type }) => type === wanted)?.value
  fields.first_name = fields.nickname ?? fields.company ?? valueOf("email") ?? valueOf("phone")
}
