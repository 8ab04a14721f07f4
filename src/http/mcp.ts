import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { authenticated } from "./bearer.ts"
import { json } from "./responses.ts"

export const mcpRoutes = HttpRouter.empty.pipe(HttpRouter.all("/mcp", Effect.as(authenticated, json({}, 501))))

/** What `mcpRoutes` need, beyond a mode's services. */
export const McpServices = Layer.empty
