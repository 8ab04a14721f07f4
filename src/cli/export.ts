import * as Command from "@effect/cli/Command"

export const exportCommand = Command.make("export")
