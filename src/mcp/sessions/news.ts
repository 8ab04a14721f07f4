import * as Schema from "effect/Schema"
import { isMessage } from "./server.ts"

const message = Schema.declare(isMessage)
const id = Schema.String

/** What a process tells the others about a session, any of which may have its calls or its event stream. */
export const SessionNews = Schema.Union(
  Schema.TaggedStruct("Opened", { crmId: Schema.String }),
  Schema.TaggedStruct("Ended", { id }),
  Schema.TaggedStruct("Listening", { id, since: Schema.Number }),
  Schema.TaggedStruct("ToServer", { id, message }),
  Schema.TaggedStruct("ToClient", { id, message })
)

export type SessionNews = typeof SessionNews.Type
