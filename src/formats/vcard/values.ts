import { type Card, inWords, type Labelled, plainLines } from "../card.ts"
import { withoutBackslashes } from "./escapes.ts"
import type { Property } from "./lines.ts"

type Parameterised = Pick<Property, "parameters">

/** A property, with what the other lines of its group add. */
export interface Said extends Pick<Property, "name" | "parameters"> {
  readonly value: string
  /** The value, unescaped. */
  readonly text: string
  readonly label?: string
  readonly description?: string
}

export type Reader = (card: Card, said: Said) => void

const NEEDS_WORK = /[\\\p{Cc}]/u

export const unescapeText = (text: string): string =>
  NEEDS_WORK.test(text) ? plainLines(withoutBackslashes(text)) : text.trim()

/** The parts of a structured value, each unescaped. */
export const splitOn = (separator: ";" | ",", text: string): Array<string> => {
  const parts: Array<string> = []
  let start = 0
  for (let at = 0; at <= text.length; at++) {
    if (text[at] === "\\" && at + 1 < text.length) at++
    else if (at === text.length || text[at] === separator) {
      parts.push(unescapeText(text.slice(start, at)))
      start = at + 1
    }
  }
  return parts
}

/** Some writers escape a whole structured value as if it were one text, which leaves it all in the first part. */
export const partsOf = (text: string): Array<string> => {
  const [first = "", ...rest] = splitOn(";", text)
  const pieces = first.split(";").map((piece) => piece.trim())
  return pieces.length > 2 && !rest.some(Boolean) ? pieces : [first, ...rest]
}

/**
 * vCard 2.1 has no escape for a backslash or a line break, though some writers use 3.0's. Gives the value as 3.0 would
 * have it, where the encoding or a Windows path shows that its backslashes are meant.
 */
export const fromVersion2 = ({ parameters }: Parameterised, value: string): string => {
  if (!value.includes("\\")) return value
  const isPrintable = [...parameters.values()].flat().some((word) => /^quoted-printable$/i.test(word))
  return isPrintable || /\b[A-Z]:\\(?!\\)|(^|\s)\\\\\w+\\\w/.test(value) ? value.replace(/\\(?![;,])/g, "\\\\") : value
}

export const parameter = ({ parameters }: Parameterised, name: string): string | undefined => parameters.get(name)?.[0]

const typesOf = ({ parameters }: Parameterised) => parameters.get("TYPE")?.map((type) => type.trim()) ?? []

export const preferenceOf = (property: Parameterised): Pick<Labelled, "is_primary" | "rank"> => {
  const rank = Number(parameter(property, "PREF"))
  const is_primary =
    /^[01]$/.test(parameter(property, "PREF") ?? "") || typesOf(property).some((type) => type.toLowerCase() === "pref")
  return { is_primary, rank: rank > 1 ? rank : undefined }
}

const SAYS_NOTHING = /^(pref|internet|voice|x400|postal|parcel|dom|intl|msg|quoted-printable|[78]bit|)$/i

/** "home fax", from a property's types. */
export const labelFromTypes = (property: Parameterised): string | undefined =>
  typesOf(property)
    .filter((type) => !SAYS_NOTHING.test(type))
    .map((type) => (/^x-/i.test(type) ? type.slice(2) : type.toLowerCase().replace(/^cell$/, "mobile")))
    .join(" ") || undefined

/** Apple wraps its own labels: `_$!<HomePage>!$_`. */
export const plainLabel = (label: string): string => {
  const [, builtIn] = /^_\$!<(.*)>!\$_$/.exec(label) ?? []
  return builtIn === undefined ? label : inWords(builtIn.replace(/(?<=[a-z])(?=[A-Z])/g, " "))
}

export const mobPropertyFor = (field: string): string => `X-MOB-${field.toUpperCase().replaceAll("_", "-")}`
