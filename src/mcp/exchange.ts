import type { ServerResponse } from "node:http"
import type { Principal } from "../services/system/oauth/grants.ts"

export interface Visitor extends Principal {
  readonly baseUrl: string
}

/** An HTTP request whose token is good. Its answer is written straight to Node's response. */
export interface HttpExchange {
  readonly visitor: Visitor
  readonly headers: Readonly<Record<string, string>>
  readonly response: ServerResponse
}
