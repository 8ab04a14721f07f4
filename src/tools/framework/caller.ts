import * as Context from "effect/Context"
import type { App } from "../../services/crm/history/author.ts"

/** Who is calling, as far as a tool needs to know. Each way into Mob provides it beside the CRM. */
export class Caller extends Context.Tag("Caller")<
  Caller,
  {
    /** The id of the account or guest whose CRM this is. */
    readonly crmId: string
    readonly isReadOnly: boolean
    /** Whose name the history gives to their changes. */
    readonly app: App
    /** The server's address, for links. Absent when the call did not come over HTTP. */
    readonly baseUrl?: string
  }
>() {}
