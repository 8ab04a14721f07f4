/** A parsed request takes several times its bytes of the heap that all accounts share. */
import * as Effect from "effect/Effect"
import { giveWay } from "../services/chunks.ts"
import { KIB } from "./body.ts"

const LARGE_BYTES = 64 * KIB
export const MOST_LARGE_AT_ONCE = 4

const queues = new Map<string, { readonly turns: Effect.Semaphore; length: number }>()

/** Serves only a few of a CRM's large requests at once. The others wait as bytes, outside the heap. */
export const inItsTurn = <A, E, R>(crmId: string, body: Uint8Array, serve: Effect.Effect<A, E, R>) =>
  body.length < LARGE_BYTES
    ? serve
    : Effect.acquireUseRelease(
        Effect.sync(() => {
          const queue = queues.get(crmId) ?? { turns: Effect.unsafeMakeSemaphore(MOST_LARGE_AT_ONCE), length: 0 }
          queues.set(crmId, queue)
          queue.length++
          return queue
        }),
        ({ turns }) => turns.withPermits(1)(Effect.zipRight(giveWay, serve)),
        (queue) => Effect.sync(() => --queue.length === 0 && queues.delete(crmId))
      )
