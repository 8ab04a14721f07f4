import type { LoadedCommand } from "../root-command.ts"
import type { Parameter } from "./outline.ts"

const WIDTH = 100
const MOST_TERM_WIDTH = 30

const wrap = (text: string, width: number) => text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, "g")) ?? [""]

const section = (title: string, rows: ReadonlyArray<readonly [term: string, text: string]>) => {
  if (rows.length === 0) return []
  const width = Math.max(...rows.map(([term]) => Math.min(term.length, MOST_TERM_WIDTH)))
  const margin = `\n${" ".repeat(width + 4)}`
  const lines = rows.map(([term, text]) => {
    const start = term.length > width ? term + margin : `${term.padEnd(width)}  `
    return `  ${start}${wrap(text, WIDTH - width - 4).join(margin)}`.trimEnd()
  })
  return [[`${title}:`, ...lines].join("\n")]
}

const parameterRow = ({ name, placeholder, description }: Parameter) =>
  [`${name} ${placeholder}`.trim(), description] as const

const synopsis = ({ name, positionals }: LoadedCommand) => [name, ...positionals.map((one) => one.name)].join(" ")

const commandSection = (commands: ReadonlyArray<LoadedCommand>) =>
  section(
    "Commands",
    commands.map((command) => [synopsis(command), command.description.replace(/(?<=\.) .*/, "")])
  )

const flagSection = (title: string, { flags }: LoadedCommand) =>
  section(`${title}, with the environment variables that they also read`, flags.map(parameterRow))

const MORE = "mob COMMAND --help describes a command, and mob --version prints the version."

export const commandHelp = (command: LoadedCommand) =>
  [
    `Usage: mob ${synopsis(command)} [flags]`,
    wrap(command.description, WIDTH).join("\n"),
    ...section("Arguments", command.positionals.map(parameterRow)),
    ...flagSection("Flags", command)
  ].join("\n\n")

export const groupHelp = (group: string, commands: ReadonlyArray<LoadedCommand>) =>
  [`Usage: mob ${group} ACTION [flags]`, ...commandSection(commands), MORE].join("\n\n")

export const overview = (commands: ReadonlyArray<LoadedCommand>, defaultCommand: LoadedCommand) =>
  [
    "Mob is a personal CRM that you use by talking to your AI assistant.",
    `Usage: mob [COMMAND] [flags]\nWith no command, it is mob ${defaultCommand.name}.`,
    ...commandSection(commands),
    ...flagSection(`Flags of ${defaultCommand.name}`, defaultCommand),
    MORE
  ].join("\n\n")
