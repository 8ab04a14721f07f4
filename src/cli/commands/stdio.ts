import * as Command from "@effect/cli/Command"
import { serveStdio } from "../../mcp/stdio.ts"
import { withLocalCrm } from "../local.ts"
import { account, dataDir, demo, disable, forgetful, only, readOnly } from "../parsing/options.ts"

export const stdioCommand = Command.make(
  "stdio",
  { dataDir, account, forgetful, demo, only, disable, readOnly },
  (options) => withLocalCrm({ ...options, command: "stdio" }, serveStdio(process.stdin, process.stdout))
).pipe(Command.withDescription("Serve the same tools over standard input and output, with no sign-in."))
