import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { McpEndpoint } from "../mcp/endpoint.ts"
import { Visibility } from "../tools/visibility.ts"
import { accountRoutes } from "./account/routes.ts"
import { davRoutes } from "./dav/routes.ts"
import { fileRoutes } from "./files.ts"
import { mailedRoutes } from "./mailed/routes.ts"
import { mcpRoutes } from "./mcp.ts"
import { discoveryRoutes } from "./oauth/discovery.ts"
import { guestRoutes } from "./oauth/guest.ts"
import { registerRoutes } from "./oauth/register.ts"
import { signInRoutes } from "./oauth/sign-in.ts"
import { tokenRoutes } from "./oauth/token.ts"
import { peopleRoutes } from "./people/routes.ts"
import { staticRoutes } from "./static.ts"

const commonRoutes = HttpRouter.concatAll(
  mcpRoutes,
  discoveryRoutes,
  registerRoutes,
  tokenRoutes,
  fileRoutes,
  staticRoutes
)

/** The routes with what they need beyond a mode's services, which lasts as long as the scope. */
const appOf = <E, R>(routes: HttpRouter.HttpRouter<E, R>) =>
  Effect.map(Layer.build(Layer.merge(McpEndpoint.Default, Visibility.Default)), (services) =>
    Effect.provide(routes, services)
  )

export const persistentApp = appOf(
  HttpRouter.concatAll(commonRoutes, signInRoutes, accountRoutes, peopleRoutes, mailedRoutes, davRoutes)
)

export const forgetfulApp = appOf(HttpRouter.concat(commonRoutes, guestRoutes))
