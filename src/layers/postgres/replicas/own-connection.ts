import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Redacted from "effect/Redacted"
import pg from "pg"
import { StorageError } from "../../../domain/errors.ts"
import { explained } from "../failures.ts"

/** The driver's own error is dropped, since it may quote the URL. */
export const reaching = <A>(attempt: () => Promise<A>) =>
  Effect.tryPromise({
    try: attempt,
    catch: (error) => {
      const failure = explained(error)
      return failure instanceof StorageError ? failure : new StorageError({ reason: "unreachable" })
    }
  })

/** A connection outside the pools, for what lasts as long as a connection does: listening, and holding a lock. */
export const ownConnection = Effect.fnUntraced(function* (url: Redacted.Redacted) {
  const config = {
    connectionString: Redacted.value(url),
    fallback_application_name: "mob",
    connectionTimeoutMillis: 10_000,
    keepAlive: true
  }
  const lost = yield* Deferred.make<never, StorageError>()
  const lose = () => Deferred.unsafeDone(lost, Exit.fail(new StorageError({ reason: "unreachable" })))
  const client = yield* Effect.acquireRelease(
    Effect.sync(() => new pg.Client(config).on("error", lose).on("end", lose)),
    // Not awaited, because a server that has gone silent would never say goodbye.
    (opened) => Effect.sync(() => void opened.end().catch(() => undefined))
  )
  yield* reaching(() => client.connect())
  return { client, lost: Deferred.await(lost) }
})
