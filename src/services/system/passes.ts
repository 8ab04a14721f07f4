import * as Effect from "effect/Effect"
import { inChunks } from "../chunks.ts"
import { SystemDatabase } from "../database.ts"
import type { Pass } from "../pass.ts"
import { ServerConfig } from "./config.ts"

/** How soon an end that another process made is noticed by work that is only waiting. */
const REVIEW_INTERVAL = "250 millis"

/** Tells work that its pass has ended. A pass is valid for as long as its row says so. */
export class Passes extends Effect.Service<Passes>()("Passes", {
  scoped: Effect.gen(function* () {
    const { sql, all, lookUp, read } = yield* SystemDatabase
    const waiting = new Map<string, Set<() => void>>()
    const isAnyWaiting = yield* Effect.makeLatch()

    const validAmong = (ids: ReadonlyArray<string>) => sql<{ id: string }>`
      SELECT id FROM grants WHERE ${sql.in("id", ids)} AND ended_at IS NULL
      UNION ALL SELECT hash FROM sign_ins WHERE ${sql.in("hash", ids)}
      UNION ALL SELECT id FROM devices WHERE ${sql.in("id", ids)}
      UNION ALL SELECT id FROM copy_passes WHERE ${sql.in("id", ids)}`

    const wakeAll = (id: string) => {
      for (const wake of [...(waiting.get(id) ?? [])]) wake()
    }

    const reviewSome = (ids: ReadonlyArray<string>) =>
      Effect.map(read(all(validAmong(ids))), (rows) => {
        const valid = new Set(rows.map(({ id }) => id))
        for (const id of ids) if (!valid.has(id)) wakeAll(id)
      })

    const review = Effect.ignore(Effect.suspend(() => inChunks(waiting.keys(), reviewSome)))

    const check = (id: string) =>
      Effect.map(lookUp(validAmong([id])), (row) => {
        if (row === undefined) wakeAll(id)
        return row !== undefined
      })

    /** A pass that cannot be looked up lets nobody in. */
    const isValid = (id: string) => Effect.orElseSucceed(check(id), () => false)

    const onEnd = (id: string, listener: () => void) => {
      const wakers = waiting.get(id) ?? new Set()
      const leave = () => {
        if (wakers.delete(wake) && wakers.size === 0) waiting.delete(id)
        if (waiting.size === 0) isAnyWaiting.unsafeClose()
      }
      const wake = () => {
        leave()
        listener()
      }
      waiting.set(id, wakers.add(wake))
      isAnyWaiting.unsafeOpen()
      return leave
    }

    // No other process can reach a forgetful server's rows.
    if (!(yield* ServerConfig).forgetful) {
      const watch = Effect.forever(isAnyWaiting.whenOpen(Effect.delay(review, REVIEW_INTERVAL)))
      yield* Effect.forkScoped(Effect.interruptible(watch))
    }

    return {
      /** Call it after a commit that ended passes. */
      review,
      /** Whether a pass is valid, for a caller who can try again if the database does not say. */
      check,
      /** Takes a grant's or a device's id, or a sign-in's hash. */
      of: (id: string): Pass => ({
        id,
        isValid: Effect.suspend(() => isValid(id)),
        onEnd: (listener) => onEnd(id, listener)
      })
    }
  })
}) {}
