import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import { Grants, type Principal } from "../../services/system/oauth/grants.ts"
import { newSecret } from "../../services/system/secrets.ts"
import { Presence } from "../../services/system/sessions/presence.ts"
import { type StoredSession, StoredSessions } from "../../services/system/sessions/stored-sessions.ts"
import type { RunMethod } from "../method.ts"
import { RpcError, SESSION_NOT_FOUND } from "../rpc.ts"
import { TICK } from "./reply.ts"
import type { Handshake } from "./server.ts"
import { Session } from "./session.ts"

/** Five minutes. */
const MOST_IDLE_TICKS = 60

/** Every session is stored. Those in use are also in memory, and any other returns there when it is asked for. */
export const makeRegistry = Effect.fnUntraced(function* (run: RunMethod) {
  const store = yield* StoredSessions
  const presence = yield* Presence
  const live = new Map<string, Session>()

  const load = (stored: StoredSession) => {
    const session = live.get(stored.id) ?? new Session(stored, run)
    live.set(stored.id, session)
    return session
  }
  const unload = (id: string) => {
    live.get(id)?.close()
    live.delete(id)
  }
  const forEachLive = (act: (session: Session) => void) => Effect.sync(() => live.forEach(act))
  const forget = (crmId: string, id: string) =>
    Effect.suspend(() => {
      unload(id)
      return presence.ended(crmId, id)
    })

  const tick = forEachLive((session) => {
    session.tick()
    if (session.idleTicks >= MOST_IDLE_TICKS) unload(session.stored.id)
  })
  yield* Effect.forkScoped(Effect.interruptible(Effect.schedule(tick, Schedule.fixed(TICK))))
  yield* Effect.addFinalizer(() => forEachLive(({ stored }) => unload(stored.id)))
  yield* (yield* Grants).onEnd((grantId) =>
    forEachLive((session) =>
      session.stored.grantId === grantId ? unload(session.stored.id) : session.dismiss(grantId)
    )
  )

  return {
    open: Effect.fnUntraced(function* ({ crmId, grantId }: Principal, handshake: Handshake) {
      const stored = { id: newSecret(), crmId, grantId, ...handshake }
      const evicted = yield* store.add(stored)
      yield* presence.heard(crmId, stored.id)
      for (const id of evicted) yield* forget(crmId, id)
      return load(stored)
    }, Effect.uninterruptible),

    /** Another account's session is not found, like one that has ended. */
    find: Effect.fnUntraced(function* ({ crmId }: Principal, id: string) {
      const stored = live.get(id)?.stored ?? (yield* store.find(id))
      if (stored?.crmId !== crmId) {
        return yield* new RpcError({ code: SESSION_NOT_FOUND, message: "Session not found", status: 404 })
      }
      const session = load(stored)
      session.idleTicks = 0
      yield* presence.heard(crmId, id)
      return session
    }),

    end: ({ stored: { id, crmId } }: Session) =>
      Effect.uninterruptible(Effect.zipRight(store.remove(id), forget(crmId, id)))
  }
})
