import { type CardField, inWords, plainLines } from "../card.ts"
import type { Property } from "./lines.ts"

type Parameterised = Pick<Property, "parameters">

const NEEDS_WORK = /[\\\p{Cc}]/u

/** A backslash before any other character is meant, as in a Windows path. */
export const unescapeText = (text: string): string =>
  NEEDS_WORK.test(text)
    ? plainLines(
        text.replace(/\\([nN\\;,:"])/g, (_, escaped: string) => (escaped.toLowerCase() === "n" ? "\n" : escaped))
      )
    : text.trim()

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

export const parameter = ({ parameters }: Parameterised, name: string): string | undefined => parameters.get(name)?.[0]

const typesOf = ({ parameters }: Parameterised) => parameters.get("TYPE")?.map((type) => type.trim()) ?? []

export const isPreferred = (property: Parameterised): boolean =>
  parameter(property, "PREF") === "1" || typesOf(property).some((type) => type.toLowerCase() === "pref")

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

export const mobPropertyFor = (field: CardField): string => `X-MOB-${field.toUpperCase().replaceAll("_", "-")}`
