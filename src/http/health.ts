import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import { StorageError } from "../domain/errors.ts"
import { SystemDatabase } from "../services/database.ts"
import { json } from "./responses.ts"

/** A load balancer waits about as long. */
const PATIENCE = "2 seconds"

const health = Effect.flatMap(SystemDatabase, ({ sql, lookUp }) => lookUp(sql`SELECT 1`)).pipe(
  Effect.interruptible,
  Effect.timeoutFail({ duration: PATIENCE, onTimeout: () => new StorageError({ reason: "unreachable" }) }),
  Effect.match({
    onSuccess: () => json({ status: "ok" }),
    onFailure: () => json({ status: "unavailable", message: "The database does not answer." }, 503)
  })
)

export const healthRoutes = HttpRouter.empty.pipe(HttpRouter.get("/health", health))

export const isHealthCheck = (url: string) => /^\/health\/?(\?|$)/i.test(url)
