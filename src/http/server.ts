import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import type * as HttpApp from "@effect/platform/HttpApp"
import * as HttpMiddleware from "@effect/platform/HttpMiddleware"
import * as HttpServer from "@effect/platform/HttpServer"
import type { RouteNotFound } from "@effect/platform/HttpServerError"
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { createServer } from "node:http"
import { AccountsMode } from "../layers/accounts.ts"
import { DeliveryLayer } from "../layers/delivery.ts"
import { ForgetfulMode } from "../layers/forgetful.ts"
import type { SystemDatabase } from "../services/database.ts"
import { logDefect } from "../services/defects.ts"
import { onFirstUse } from "../services/on-demand.ts"
import { ServerConfig, type ServerOptions } from "../services/system/config.ts"
import { guarded } from "./guard.ts"
import { healthRoutes, isHealthCheck } from "./health.ts"
import { failureResponse, type HttpFailure, json, Refusal } from "./responses.ts"
import { Sending } from "./sending.ts"

type App<R> = HttpApp.Default<HttpFailure | RouteNotFound, R>

const serving = <R>(app: App<R>) =>
  guarded(app).pipe(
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

/** The routes, and with them the tools and every service of a CRM, are loaded by the first request that is no health check. */
const listeningWith = <R, E, Needs>(load: () => Promise<Effect.Effect<App<R>, E, Needs>>) =>
  Layer.unwrapScoped(
    Effect.gen(function* () {
      const { only, disable, databaseUrl } = yield* ServerConfig
      const loaded = yield* onFirstUse(load)
      // These flags are checked against the catalog, and a replica takes jobs before it gets any request.
      if (only.length > 0 || disable.length > 0 || databaseUrl !== undefined) yield* loaded
      const app = Effect.flatten(Effect.orDie(loaded))
      const chosen = Effect.flatMap(HttpServerRequest, ({ url }): App<R | SystemDatabase> =>
        isHealthCheck(url) ? healthRoutes : app
      )
      return Layer.provideMerge(serving(chosen), Listener)
    })
  )

const PersistentServer = Sending.pipe(
  Layer.provideMerge(listeningWith(async () => (await import("./routes.ts")).persistentApp)),
  Layer.provide(DeliveryLayer),
  Layer.provide(AccountsMode)
)
const ForgetfulServer = Layer.provide(
  listeningWith(async () => (await import("./routes.ts")).forgetfulApp),
  ForgetfulMode
)

/** The whole of Mob over HTTP, listening for as long as the layer lives. */
export const serverLayer = (options: ServerOptions) =>
  (options.forgetful ? ForgetfulServer : PersistentServer).pipe(Layer.provide(Layer.succeed(ServerConfig, options)))
