import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import * as HttpMiddleware from "@effect/platform/HttpMiddleware"
import * as HttpRouter from "@effect/platform/HttpRouter"
import * as HttpServer from "@effect/platform/HttpServer"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { createServer } from "node:http"
import { AccountsMode } from "../layers/accounts.ts"
import { DeliveryLayer } from "../layers/delivery.ts"
import { ForgetfulMode } from "../layers/forgetful.ts"
import { logDefect } from "../services/defects.ts"
import { ServerConfig, type ServerOptions } from "../services/system/config.ts"
import { Visibility } from "../tools/visibility.ts"
import { accountRoutes } from "./account/routes.ts"
import { davRoutes } from "./dav/routes.ts"
import { fileRoutes } from "./files.ts"
import { guarded } from "./guard.ts"
import { healthRoutes } from "./health.ts"
import { mailedRoutes } from "./mailed/routes.ts"
import { mcpRoutes, McpServices } from "./mcp.ts"
import { discoveryRoutes } from "./oauth/discovery.ts"
import { guestRoutes } from "./oauth/guest.ts"
import { registerRoutes } from "./oauth/register.ts"
import { signInRoutes } from "./oauth/sign-in.ts"
import { tokenRoutes } from "./oauth/token.ts"
import { peopleRoutes } from "./people/routes.ts"
import { failureResponse, type HttpFailure, json, Refusal } from "./responses.ts"
import { Sending } from "./sending.ts"
import { staticRoutes } from "./static.ts"

const commonRoutes = HttpRouter.concatAll(
  healthRoutes,
  mcpRoutes,
  discoveryRoutes,
  registerRoutes,
  tokenRoutes,
  fileRoutes,
  staticRoutes
)

const serving = <R>(router: HttpRouter.HttpRouter<HttpFailure, R>) =>
  guarded(router).pipe(
    Effect.catchTag(
      "RouteNotFound",
      () => new Refusal({ status: 404, code: "not_found", message: "Mob has no such address." })
    ),
    Effect.catchAll((failure) => Effect.succeed(failureResponse(failure))),
    Effect.catchAllDefect((defect) =>
      Effect.map(logDefect(Cause.die(defect)), (reference) =>
        json({ error: { code: "internal", message: `Mob failed. The log has the reference ${reference}.` } }, 500)
      )
    ),
    HttpServer.serve(),
    // Even with tracing off, a span would copy every header of every request.
    HttpMiddleware.withTracerDisabledWhen(() => true)
  )

/** Longer than proxies and clients keep an idle connection, so that it is never closed just as they use it. */
const KEEP_ALIVE_MILLIS = 125_000

const Listener = Layer.scoped(
  HttpServer.HttpServer,
  Effect.gen(function* () {
    const { host, port } = yield* ServerConfig
    const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MILLIS })
    const listening = yield* NodeHttpServer.make(() => server, { host, port })
    // Otherwise an open event stream would hold up the shutdown.
    yield* Effect.addFinalizer(() => Effect.sync(() => server.closeAllConnections()))
    return listening
  })
)

const listeningWith = <R>(router: HttpRouter.HttpRouter<HttpFailure, R>) =>
  serving(router).pipe(Layer.provideMerge(Listener), Layer.provide([McpServices, Visibility.Default]))

const PersistentServer = Sending.pipe(
  Layer.provideMerge(
    listeningWith(
      HttpRouter.concatAll(commonRoutes, signInRoutes, accountRoutes, peopleRoutes, mailedRoutes, davRoutes)
    )
  ),
  Layer.provide(DeliveryLayer),
  Layer.provide(AccountsMode)
)
const ForgetfulServer = listeningWith(HttpRouter.concatAll(commonRoutes, guestRoutes)).pipe(
  Layer.provide(ForgetfulMode)
)

/** The whole of Mob over HTTP, listening for as long as the layer lives. */
export const serverLayer = (options: ServerOptions) =>
  (options.forgetful ? ForgetfulServer : PersistentServer).pipe(Layer.provide(Layer.succeed(ServerConfig, options)))
