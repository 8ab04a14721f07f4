import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { serveStdio } from "../../mcp/stdio.ts"
import { withLocalCrm } from "../local.ts"
import { account, demo, disable, forgetful, only, readOnly, storage } from "../parsing/options.ts"
import { checkMail, linkBase, sendingFlags } from "../parsing/sending.ts"

export const stdioCommand = Command.make(
  "stdio",
  { ...storage, account, forgetful, demo, only, disable, readOnly, baseUrl: linkBase, ...sendingFlags },
  (options) =>
    Effect.zipRight(
      checkMail(options),
      withLocalCrm({ ...options, command: "stdio", isSending: true }, serveStdio(process.stdin, process.stdout))
    )
).pipe(Command.withDescription("Serve the same tools over standard input and output, with no sign-in."))
