import type { HelpDoc } from "@effect/cli/HelpDoc"
import type { Span } from "@effect/cli/HelpDoc/Span"

export interface Parameter {
  /** `--port`, or for a positional argument `FILE`, in brackets if it may be left out. */
  readonly name: string
  /** Empty for a switch or a positional argument. */
  readonly placeholder: string
  readonly description: string
}

/** What a command takes, for checking a command line and for writing help. */
export interface Outline {
  readonly description: string
  readonly positionals: ReadonlyArray<Parameter>
  readonly flags: ReadonlyArray<Parameter>
}

const textOf = (span: Span): string => {
  if (span._tag === "Sequence") return textOf(span.left) + textOf(span.right)
  return span._tag === "Text" || span._tag === "URI" ? span.value : textOf(span.value)
}

const blocksOf = (doc: HelpDoc): Array<HelpDoc> =>
  doc._tag === "Sequence" ? [...blocksOf(doc.left), ...blocksOf(doc.right)] : [doc]

export const paragraphsOf = (doc: HelpDoc): Array<string> =>
  blocksOf(doc).flatMap((block) => (block._tag === "Paragraph" ? [textOf(block.value)] : []))

const parameterOf = ([term, definition]: readonly [Span, HelpDoc]): Parameter => {
  const [name = "", ...placeholder] = textOf(term).trim().split(" ")
  // The library puts a line about the type first, and stock remarks last.
  const ownWords = paragraphsOf(definition)
    .slice(1)
    .filter((text) => !/^This (setting|option|argument) /.test(text))
  const isOptional = paragraphsOf(definition).includes("This setting is optional.")
  return {
    name: name.replace(/^<(.*)>/, (_, bare: string) => (isOptional ? `[${bare}]` : bare).toUpperCase()),
    placeholder: placeholder.join(""),
    description: ownWords.join(" ")
  }
}

/** Reads a command's help document, which is the one view of its parameters that @effect/cli makes public. */
export const outlineOf = (help: HelpDoc): Outline => {
  const parameters = blocksOf(help).flatMap((block) =>
    block._tag === "DescriptionList" ? block.definitions.map(parameterOf) : []
  )
  return {
    description: paragraphsOf(help).join(" "),
    positionals: parameters.filter(({ name }) => !name.startsWith("-")),
    flags: parameters.filter(({ name }) => name.startsWith("-"))
  }
}
