import { levensteinDistance } from "@effect/cli/AutoCorrect"
import { defaultConfig } from "@effect/cli/CliConfig"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { parseArgs } from "node:util"
import { quote } from "../../domain/errors.ts"
import { UsageError } from "../failures/failure.ts"
import { COMMANDS, DEFAULT_COMMAND, type LoadedCommand } from "../root-command.ts"
import { LIST_MARK } from "./values.ts"

/** A command line, split by what its command takes. The command's own name is not among the positionals. */
export interface CommandLine {
  readonly command: LoadedCommand
  readonly isNamed: boolean
  readonly positionals: ReadonlyArray<string>
  readonly flags: ReadonlyArray<{ readonly name: string; readonly value?: string; readonly isInline?: boolean }>
}

const split = (command: LoadedCommand, args: ReadonlyArray<string>): CommandLine => {
  const valued = command.flags.filter(({ placeholder }) => placeholder !== "")
  const options = Object.fromEntries(valued.map(({ name }) => [name.slice(2), { type: "string" } as const]))
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true })
  const words = command.name.split(" ")
  const isNamed = words.every((word, index) => positionals[index] === word)
  return {
    command,
    isNamed,
    positionals: isNamed ? positionals.slice(words.length) : positionals,
    flags: tokens.flatMap((token) =>
      token.kind === "option" ? [{ name: token.rawName, value: token.value, isInline: token.inlineValue }] : []
    )
  }
}

/** Flags may stand anywhere, even before the command. Only a command's own flags tell a value from its name. */
export const readCommandLine = Effect.fnUntraced(function* (args: ReadonlyArray<string>) {
  const asDefault = Effect.map(DEFAULT_COMMAND.load, (command) => split(command, args))
  const position = ({ name }: { readonly name: string }) => args.indexOf(name.replace(/ .*/, ""))
  const mentioned = COMMANDS.filter(({ name }) => name.split(" ").every((word) => args.includes(word)))
  for (const { load } of mentioned.sort((one, other) => position(one) - position(other))) {
    const line = split(yield* load, args)
    if (!line.isNamed) continue
    if (line.flags.every(({ name }) => line.command.flags.some((known) => known.name === name))) return line
    // In `mob --host chat`, the word is a value for the default command.
    const bare = yield* asDefault
    return bare.positionals.length === 0 ? bare : line
  }
  return yield* asDefault
})

const refuse = (message: string) => Either.left(new UsageError({ message }))

const suggest = (typed: string, known: ReadonlyArray<string>, otherwise: string) => {
  const distance = (name: string) => levensteinDistance(typed, name, defaultConfig)
  const [nearest] = known.filter((name) => distance(name) <= 2).sort((one, other) => distance(one) - distance(other))
  return nearest === undefined ? otherwise : `Did you mean ${nearest}?`
}

export const commandsUnder = (group: string | undefined) => COMMANDS.filter(({ name }) => name.startsWith(`${group} `))

export const unknownCommand = (word: string) => {
  const actions = commandsUnder(word).map(({ name }) => name.slice(word.length + 1))
  if (actions.length > 0) return new UsageError({ message: `mob ${word} needs one of: ${actions.join(", ")}.` })
  const names = COMMANDS.map(({ name }) => name.replace(/ .*/, ""))
  if (names.includes(word)) return new UsageError({ message: `Put the command before its flags: mob ${word} …` })
  return new UsageError({ message: `There is no command ${quote(word)}. ${suggest(word, names, "See mob --help.")}` })
}

/** The one form that @effect/cli reads without surprises: each flag once with its value, then the positionals. */
export const canonicalArguments = ({ command, isNamed, flags, positionals }: CommandLine) => {
  const seeHelp = `See mob ${command.name} --help.`
  const values = new Map<string, string>()
  for (const { name, value, isInline } of flags) {
    const placeholder = command.flags.find((known) => known.name === name)?.placeholder
    if (placeholder === undefined) {
      const known = command.flags.map((flag) => flag.name)
      return refuse(`mob ${command.name} has no flag ${name}. ${suggest(name, known, seeHelp)}`)
    }
    if (placeholder !== "" && (value === undefined || (!isInline && value.startsWith("--"))))
      return refuse(`${name} needs a value: ${name} ${placeholder}`)
    // A list adds to itself. Of any other flag the last wins, so that a script's default can be overruled.
    const earlier = placeholder.endsWith(LIST_MARK) && values.has(name) ? `${values.get(name)},` : ""
    values.set(name, earlier + (value ?? "true"))
  }
  const extra = positionals[command.positionals.length]
  if (extra !== undefined && !isNamed) return Either.left(unknownCommand(extra))
  if (extra !== undefined) return refuse(`mob ${command.name} did not expect ${quote(extra)}. ${seeHelp}`)
  const missing = command.positionals[positionals.length]
  if (missing !== undefined && !missing.name.startsWith("["))
    return refuse(`mob ${command.name} needs ${missing.name}. ${seeHelp}`)
  return Either.right([...[...values].flat(), "--", ...positionals])
}
