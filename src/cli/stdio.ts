import * as Command from "@effect/cli/Command"

export const stdioCommand = Command.make("stdio")
