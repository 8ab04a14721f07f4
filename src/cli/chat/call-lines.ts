import * as Predicate from "effect/Predicate"
import type { PreparedCall } from "../../tools/framework/prepare.ts"

const MOST_VALUE_CHARACTERS = 80

/** Puts tool calls into words for a person, to whom an id says nothing. Results teach it what each id names. */
export const makeCallLines = () => {
  const names = new Map<unknown, string>()

  const learnFrom = (value: unknown): void => {
    if (Array.isArray(value)) return value.forEach(learnFrom)
    if (!Predicate.isRecord(value)) return
    const { id, name, title, summary, body, value: content, contact_id, contact_name } = value
    const words = [name, title, summary, body, content].find(Predicate.isString)
    if (Predicate.isString(id) && words !== undefined) names.set(id, words)
    if (Predicate.isString(contact_id) && Predicate.isString(contact_name)) names.set(contact_id, contact_name)
    Object.values(value).forEach(learnFrom)
  }

  // Each value is cut by itself, so that a long one cannot push another, such as `permanent`, out of sight.
  const inWords = (value: unknown) => {
    const text = JSON.stringify(value, (_, part: unknown) => names.get(part) ?? part) ?? ""
    return text.length > MOST_VALUE_CHARACTERS ? `${text.slice(0, MOST_VALUE_CHARACTERS)}…` : text
  }

  return {
    learnFrom,
    lineFor: ({ label, args }: PreparedCall) =>
      [label, ...Object.entries(args).map(([name, value]) => `${name}=${inWords(value)}`)].join(" ")
  }
}
