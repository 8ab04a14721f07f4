import * as HttpRouter from "@effect/platform/HttpRouter"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { onDemand } from "../../services/on-demand.ts"
import { DAV_ROOT } from "./paths.ts"

const server = onDemand(() => import("./server.ts"))

/** Mounted, because the router cuts a parameter at a semicolon and takes none over 100 characters. */
export const davRoutes = HttpRouter.empty.pipe(
  HttpRouter.all("/.well-known/carddav", HttpServerResponse.redirect(`${DAV_ROOT}/`, { status: 301 })),
  HttpRouter.mountApp(
    DAV_ROOT,
    Effect.flatMap(server, ({ serveDav }) => serveDav),
    { includePrefix: true }
  )
)
