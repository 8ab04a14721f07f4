import * as HelpDoc from "@effect/cli/HelpDoc"
import * as Options from "@effect/cli/Options"
import * as ValidationError from "@effect/cli/ValidationError"
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import * as LogLevel from "effect/LogLevel"
import * as Option from "effect/Option"
import envPaths from "env-paths"
import { homedir } from "node:os"
import { resolve } from "node:path"
import { quote } from "../../domain/errors.ts"
import { DEFAULT_OPTIONS, type ServerOptions } from "../../services/system/config.ts"
import { UsageError } from "../failures/failure.ts"
import {
  anyText,
  isDatabaseUrl,
  listOf,
  MISPLACED_URL,
  oneOf,
  postgresUrl,
  truth,
  type Value,
  wholeNumber
} from "./values.ts"

const variableFor = (name: string) => `MOB_${name.toUpperCase().replaceAll("-", "_")}`

/** An empty variable counts as unset, which is how compose files and unit files leave a setting out. */
export const environment = (variable: string) =>
  Config.string(variable).pipe(
    Effect.orElseSucceed(() => ""),
    Effect.map((text) => text || undefined)
  )

const invalid = (problem: string) => Effect.fail(ValidationError.invalidValue(HelpDoc.p(problem)))

/** The flag's value if it was given, else that of the first variable that is set. A refusal names which it was. */
const settle = Effect.fnUntraced(function* <A>(
  name: string,
  given: string | undefined,
  value: Value<A>,
  variables: ReadonlyArray<string>
) {
  const sources = [{ source: `--${name}`, text: given }]
  for (const source of variables) sources.push({ source, text: yield* environment(source) })
  for (const { source, text } of sources) {
    if (text === undefined) continue
    if (!value.isSecret && isDatabaseUrl(text)) return yield* invalid(`${source} has the wrong value. ${MISPLACED_URL}`)
    const problem = `${source} must be ${value.expected}${value.isSecret ? "" : `, not ${quote(text)}`}.`
    return value.read(text) ?? (yield* invalid(problem))
  }
  return undefined
})

const withHelp = (description: string, variables: ReadonlyArray<string>) =>
  Options.withDescription(`${description} [${variables.join(", ")}]`)

const valued = <A>(name: string, value: Value<A>, description: string, ...otherVariables: Array<string>) => {
  const variables = [variableFor(name), ...otherVariables]
  return Options.text(name).pipe(
    Options.withPseudoName(value.placeholder),
    withHelp(description, variables),
    Options.optional,
    Options.mapEffect((given) => settle(name, Option.getOrUndefined(given), value, variables))
  )
}

/** Flags, each of which also reads `MOB_<FLAG>` from the environment. */
export const flag = {
  of: valued,

  /** A flag with a default, which its help states. */
  or: <A extends string | number>(
    name: string,
    value: Value<A>,
    fallback: NoInfer<A>,
    description: string,
    ...otherVariables: Array<string>
  ) =>
    Options.map(
      valued(name, value, `${description} Default: ${fallback}.`, ...otherVariables),
      (given) => given ?? fallback
    ),

  /** Its bare name arrives as "true", so that `--name=false` can overrule the variable. */
  switch: (name: string, description: string) => Options.map(valued(name, truth, description), (on) => on ?? false),

  text: (name: string, description: string, placeholder = "TEXT") => valued(name, anyText(placeholder), description),

  choice: <const Choice extends string>(
    name: string,
    choices: readonly [Choice, ...Array<Choice>],
    description: string
  ) => valued(name, oneOf(choices), description),

  list: (name: string, description: string, item = anyText("KEY")) =>
    Options.map(valued(name, listOf(item), description), (items) => items ?? [])
}

/** A client's settings and a unit file reach Mob without a shell, which would have expanded the tilde. */
export const absolutePath = (path: string) => resolve(path.replace(/^~(?=$|[/\\])/, homedir))

const DEFAULT_DATA_DIR = envPaths("mob", { suffix: "" }).data

const dataDir = Options.map(flag.or("data-dir", anyText("DIR"), DEFAULT_DATA_DIR, "The data folder."), absolutePath)

export const databaseUrl = flag.of("database-url", postgresUrl, "Keep everything in this PostgreSQL database instead.")

export const databaseDirectUrl = flag.of(
  "database-direct-url",
  postgresUrl,
  "The same database, if --database-url leads through a pooler."
)

/** Where accounts are kept. */
export const storage = { dataDir, databaseUrl }

export const account = flag.text("account", "The account to use. Needed when there are several.", "EMAIL")

export const readOnly = flag.switch("read-only", "Refuse every write.")

export const only = flag.list("only", "Offer only these. A key is tool:NAME, prompt:NAME, resource:URI or tag:TAG.")

export const disable = flag.list("disable", "Hide these. It wins over --only.")

export const forgetful = flag.switch("forgetful", "No accounts, and nothing is written to disk.")

export const demo = flag.switch("demo", "Start each forgetful CRM with an invented circle of people.")

export const workers = (least: number) =>
  flag.or("workers", wholeNumber("N", least), DEFAULT_OPTIONS.workers, "How many background jobs run at once.")

export const logLevel = Options.map(
  flag.switch("verbose", "Also log each tool call: its name, outcome and duration."),
  (isVerbose) => (isVerbose ? LogLevel.Debug : LogLevel.Info)
)

export const checkMode = ({ demo, forgetful, databaseUrl, databaseDirectUrl, workers }: Partial<ServerOptions>) => {
  if (databaseDirectUrl && !databaseUrl)
    return new UsageError({ message: "--database-direct-url needs --database-url." })
  if (workers === 0 && !databaseUrl)
    return new UsageError({ message: "--workers 0 leaves jobs to mob worker, which needs --database-url." })
  if (demo && !forgetful)
    return new UsageError({
      message: "--demo needs --forgetful, so that invented people never mix with real ones: mob --forgetful --demo"
    })
  return forgetful && databaseUrl
    ? new UsageError({ message: "--forgetful keeps nothing, so it takes no --database-url or MOB_DATABASE_URL." })
    : Effect.void
}
