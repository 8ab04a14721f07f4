import * as Command from "@effect/cli/Command"
import * as ValidationError from "@effect/cli/ValidationError"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { version } from "../../package.json"
import { exportCommand } from "./export.ts"
import { importCommand } from "./import.ts"
import { serve } from "./serve.ts"
import { stdioCommand } from "./stdio.ts"

const run = Command.make("mob").pipe(
  Command.withSubcommands([serve, stdioCommand, importCommand, exportCommand]),
  Command.run({ name: "Mob", version })
)

export const mob = (argv: ReadonlyArray<string>) =>
  Effect.tapError(run(argv), (error) =>
    ValidationError.isValidationError(error) ? Effect.void : Console.error(error.message)
  )
