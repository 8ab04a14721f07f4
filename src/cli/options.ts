import * as Options from "@effect/cli/Options"
import * as Config from "effect/Config"
import * as Option from "effect/Option"
import envPaths from "env-paths"
import { resolve } from "node:path"

const variableFor = (flag: string) => `MOB_${flag.toUpperCase().replaceAll("-", "_")}`

/** Flags, each of which also reads `MOB_<FLAG>` from the environment. */
export const flag = {
  switch: (name: string, description: string) =>
    Options.boolean(name).pipe(
      Options.withFallbackConfig(Config.boolean(variableFor(name)).pipe(Config.withDefault(false))),
      Options.withDescription(description)
    ),

  text: (name: string, description: string) =>
    Options.text(name).pipe(
      Options.withFallbackConfig(Config.string(variableFor(name))),
      Options.optional,
      Options.map(Option.getOrUndefined),
      Options.withDescription(description)
    ),

  integer: (name: string, description: string) =>
    Options.integer(name).pipe(
      Options.withFallbackConfig(Config.integer(variableFor(name))),
      Options.optional,
      Options.map(Option.getOrUndefined),
      Options.withDescription(description)
    ),

  choice: <const Choice extends string>(
    name: string,
    choices: readonly [Choice, ...Array<Choice>],
    description: string
  ) =>
    Options.choice(name, choices).pipe(
      Options.withFallbackConfig(Config.literal(...choices)(variableFor(name))),
      Options.optional,
      Options.map(Option.getOrUndefined),
      Options.withDescription(description)
    ),

  list: (name: string, description: string) =>
    Options.map(flag.text(name, description), (text) => text?.split(",").flatMap((item) => item.trim() || []) ?? [])
}

export const dataDir = flag
  .text("data-dir", "The data folder. Default: the platform's user data folder.")
  .pipe(Options.map((path) => resolve(path || envPaths("mob", { suffix: "" }).data)))

export const account = flag.text("account", "The email address of the account to use. Needed when there are several.")
