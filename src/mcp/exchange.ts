import type { ServerResponse } from "node:http"
import type { Pass } from "../services/pass.ts"
import type { Principal } from "../services/system/oauth/grants.ts"

export interface Visitor extends Principal {
  readonly baseUrl: string
  readonly pass: Pass
}

/** An HTTP request whose token is good. Its answer is written straight to Node's response. */
export interface HttpExchange {
  readonly visitor: Visitor
  readonly headers: Readonly<Record<string, string>>
  readonly response: ServerResponse
}
