/** Requests' XML as a tree, and the pieces of answers. Names have the prefixes below, whichever the client chose. */
import * as Effect from "effect/Effect"
import { SaxesParser } from "saxes"
import { giveWayInTime } from "../../services/chunks.ts"
import { malformed } from "../body.ts"

const SPACES = { d: "DAV:", card: "urn:ietf:params:xml:ns:carddav", cs: "http://calendarserver.org/ns/" }
const PREFIXES = new Map(Object.entries(SPACES).map(([prefix, uri]) => [uri, prefix]))

/** The parser takes seconds for 10,000 levels. */
const DEEPEST = 32
const MOST_ELEMENTS = 250_000
/** It compares each attribute and namespace with the rest. */
const MOST_ATTRIBUTES = 64
const PIECE_LENGTH = 32_768

export interface Element {
  /** `d:href`, or `{uri}name` outside the known namespaces. */
  readonly name: string
  readonly uri: string
  readonly local: string
  readonly attributes: ReadonlyMap<string, string>
  readonly children: Array<Element>
  text: string
}

const textOf = (body: Buffer) => {
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[body.toString("hex", 0, 2)] ?? "utf-8"
  return new TextDecoder(encoding, { fatal: true }).decode(body).trimStart()
}

const treeBuilder = () => {
  // XML 1.1 allows control characters, which an answer that repeats an href could not hold.
  const parser = new SaxesParser({ xmlns: true, defaultXMLVersion: "1.0", forceXMLVersion: true })
  const roots: Array<Element> = []
  const open: Array<Element> = []
  let [elements, attributeCount] = [0, 0]
  const addText = (text: string) => {
    const parent = open.at(-1)
    if (parent) parent.text += text
  }
  parser.on("doctype", () => parser.fail("a DOCTYPE is not allowed."))
  parser.on("opentagstart", () => {
    attributeCount = 0
    if (open.length === DEEPEST) parser.fail(`it nests deeper than ${DEEPEST} levels.`)
    if (++elements > MOST_ELEMENTS) parser.fail("it has too many elements.")
  })
  parser.on("attribute", () => ++attributeCount > MOST_ATTRIBUTES && parser.fail("an element has too many attributes."))
  parser.on("opentag", ({ uri, local, attributes }) => {
    const prefix = PREFIXES.get(uri)
    const element: Element = {
      name: prefix === undefined ? `{${uri}}${local}` : `${prefix}:${local}`,
      uri,
      local,
      attributes: new Map(Object.values(attributes).map(({ name, value }) => [name, value])),
      children: [],
      text: ""
    }
    const siblings = open.at(-1)?.children ?? roots
    siblings.push(element)
    open.push(element)
  })
  parser.on("closetag", () => open.pop())
  parser.on("text", addText)
  parser.on("cdata", addText)
  return { parser, roots }
}

const reading = <A>(step: () => A) =>
  Effect.try({
    try: step,
    catch: (error) => malformed(`The XML cannot be read: ${error instanceof Error ? error.message.slice(0, 200) : ""}`)
  })

/** The root element. An empty body has none. */
export const readXml = Effect.fnUntraced(function* (body: Buffer) {
  const text = yield* reading(() => textOf(body))
  if (text === "") return undefined
  const { parser, roots } = treeBuilder()
  for (let at = 0; at < text.length; at += PIECE_LENGTH) {
    yield* reading(() => parser.write(text.slice(at, at + PIECE_LENGTH)))
    yield* giveWayInTime
  }
  yield* reading(() => parser.close())
  return roots[0]
})

export const childrenOf = (parent: Element | undefined, name: string): Array<Element> =>
  parent?.children.filter((child) => child.name === name) ?? []

export const childOf = (parent: Element | undefined, name: string): Element | undefined =>
  parent?.children.find((child) => child.name === name)

const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;" }

/** A parser would drop a bare CR, and a card would differ from the bytes that its ETag stands for. */
export const escaped = (text: string): string => text.replace(/[&<>\r]/g, (character) => ESCAPES[character] ?? "")

/** `content` is markup. */
export const tag = (name: string, content = ""): string =>
  content === "" ? `<${name}/>` : `<${name}>${content}</${name}>`

export const href = (path: string): string => tag("d:href", escaped(path))

/** An empty element of the name that a client used. */
export const echoOf = ({ name, uri, local }: Pick<Element, "name" | "uri" | "local">): string =>
  PREFIXES.has(uri) ? tag(name) : `<${local} xmlns="${escaped(uri).replaceAll('"', "&quot;")}"/>`

const DECLARATIONS = Object.entries(SPACES).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)

export const documentStart = (root: string): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<${root} ${DECLARATIONS.join(" ")}>`
