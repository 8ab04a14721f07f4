/** The filter of an `addressbook-query` (RFC 6352, section 10.5), as a test of a card's lines. */
import type { Line, Lines } from "../../formats/vcard/synced/text.ts"
import { unescapeText } from "../../formats/vcard/values.ts"
import { childOf, childrenOf, type Element } from "./xml.ts"

const COLLATIONS = new Map<string, (text: string) => string>([
  ["i;octet", (text) => text],
  ["i;ascii-casemap", (text) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase())],
  ["i;unicode-casemap", (text) => text.toUpperCase().normalize("NFKD")]
])

const MATCHES = new Map<string, (text: string, wanted: string) => boolean>([
  ["equals", (text, wanted) => text === wanted],
  ["contains", (text, wanted) => text.includes(wanted)],
  ["starts-with", (text, wanted) => text.startsWith(wanted)],
  ["ends-with", (text, wanted) => text.endsWith(wanted)]
])

const MOST_ELEMENTS = 100

const collationOf = ({ attributes }: Element) =>
  COLLATIONS.get(attributes.get("collation")?.replace(/^default$/, "") || "i;unicode-casemap")
const matchOf = ({ attributes }: Element) => MATCHES.get(attributes.get("match-type") ?? "contains")

const inside = (element: Element): Array<Element> => element.children.flatMap((child) => [child, ...inside(child)])

/** The precondition that this filter fails, if any. */
export const flawOf = (filter: Element | undefined): string | undefined => {
  const elements = filter ? inside(filter) : []
  const matches = elements.filter(({ name }) => name === "card:text-match")
  if (!matches.every(collationOf)) return "card:supported-collation"
  return elements.length > MOST_ELEMENTS || !matches.every(matchOf) ? "card:supported-filter" : undefined
}

type Test<A> = (subject: A) => boolean

const textTest = (match: Element): Test<ReadonlyArray<string>> => {
  const [collate = String, isMatch] = [collationOf(match), matchOf(match)]
  const wanted = collate(match.text)
  const isNegated = match.attributes.get("negate-condition") === "yes"
  return (texts) => texts.some((text) => isMatch?.(collate(text), wanted)) !== isNegated
}

/** With no test at all, everything passes. */
const combined = <A>(filter: Element | undefined, tests: ReadonlyArray<Test<A>>): Test<A> =>
  tests.length === 0 || filter?.attributes.get("test") === "allof"
    ? (subject) => tests.every((test) => test(subject))
    : (subject) => tests.some((test) => test(subject))

const nameIn = ({ attributes }: Element) => attributes.get("name")?.toUpperCase() ?? ""

const parameterTest = (filter: Element): Test<Line> => {
  const name = nameIn(filter)
  if (childOf(filter, "card:is-not-defined")) return ({ parameters }) => !parameters.has(name)
  const test = combined(filter, childrenOf(filter, "card:text-match").map(textTest))
  return ({ parameters }) => parameters.has(name) && test(parameters.get(name) ?? [])
}

const propertyTest = (filter: Element): Test<Lines> => {
  const wanted = nameIn(filter)
  const isNamed = ({ group, name }: Line) => name === wanted || `${group?.toUpperCase()}.${name}` === wanted
  if (childOf(filter, "card:is-not-defined")) return (lines) => !lines.some(isNamed)
  const valueTests = childrenOf(filter, "card:text-match")
    .map(textTest)
    .map((test) => (line: Line) => test([unescapeText(line.value ?? "")]))
  const test = combined(filter, [...valueTests, ...childrenOf(filter, "card:param-filter").map(parameterTest)])
  return (lines) => lines.filter(isNamed).some(test)
}

export const cardTest = (filter: Element | undefined): Test<Lines> =>
  combined(filter, childrenOf(filter, "card:prop-filter").map(propertyTest))
