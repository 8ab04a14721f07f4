import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import { ServerConfig } from "../config.ts"
import { Sessions } from "./sessions.ts"

const SILENCE = "60 seconds"

interface Guest {
  /** The MCP sessions that are still there. */
  readonly sessionIds: Set<string>
  /** How many requests have come without a session. */
  statelessRequests: number
}

/** Works out when a guest has disconnected. Nothing depends on that for an account, so none is tracked. */
export class Presence extends Effect.Service<Presence>()("Presence", {
  scoped: Effect.gen(function* () {
    const { forgetful } = yield* ServerConfig
    const sessions = yield* Sessions
    const guests = new Map<string, Guest>()
    const silences = yield* FiberMap.make<string>()
    const runSilence = yield* FiberMap.runtime(silences)<never>()

    yield* sessions.onDestroy((crmId) => Effect.sync(() => void guests.delete(crmId)))

    const leave = (crmId: string, sessionId: string, isOtherwiseUsed = false) => {
      const remaining = guests.get(crmId)?.sessionIds
      remaining?.delete(sessionId)
      return remaining?.size === 0 && !isOtherwiseUsed ? sessions.disconnected(crmId) : Effect.void
    }

    return {
      /** A request has come, in a session or without one. */
      heard: (crmId: string, sessionId?: string) =>
        Effect.suspend(() => {
          if (!forgetful) return Effect.void
          const guest = guests.get(crmId) ?? { sessionIds: new Set(), statelessRequests: 0 }
          guests.set(crmId, guest)
          if (sessionId === undefined) guest.statelessRequests++
          else guest.sessionIds.add(sessionId)
          return Effect.zipRight(FiberMap.remove(silences, sessionId ?? ""), sessions.connected(crmId))
        }),

      ended: (crmId: string, sessionId: string) =>
        Effect.zipRight(
          FiberMap.remove(silences, sessionId),
          Effect.suspend(() => leave(crmId, sessionId))
        ),

      /** The session counts as gone unless it is heard from within a minute. */
      lostStream: (crmId: string, sessionId: string) =>
        Effect.sync(() => {
          const guest = guests.get(crmId)
          if (guest === undefined) return
          const before = guest.statelessRequests
          const giveUp = Effect.suspend(() => leave(crmId, sessionId, guest.statelessRequests > before))
          runSilence(sessionId, Effect.interruptible(Effect.delay(giveUp, SILENCE)))
        })
    }
  })
}) {}
