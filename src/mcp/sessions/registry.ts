import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Schedule from "effect/Schedule"
import type { Principal } from "../../services/system/oauth/grants.ts"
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

  /** The sessions whose last use is not stored yet, in its order. A write for each request would cost more than most. */
  const used = new Map<string, StoredSession>()

  const noteUse = ({ stored }: Session) => {
    used.delete(stored.id)
    used.set(stored.id, stored)
  }
  /** One that is busy is in use at this very moment. */
  const takeUsed = (isWanted: (stored: StoredSession) => boolean) => {
    for (const session of live.values()) if (session.isBusy && isWanted(session.stored)) noteUse(session)
    const ids = [...used.values()].filter(isWanted).map(({ id }) => id)
    for (const id of ids) used.delete(id)
    return ids
  }
  const storeUse = Effect.suspend(() => {
    const ids = takeUsed(() => true)
    return ids.length === 0 ? Effect.void : Effect.ignore(Effect.timeout(store.noteUse(ids), "500 millis"))
  }).pipe(Effect.interruptible)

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
  yield* Effect.forkScoped(Effect.interruptible(Effect.schedule(storeUse, Schedule.spaced("1 minute"))))
  yield* Effect.addFinalizer(() => forEachLive(({ stored }) => unload(stored.id)))
  yield* Effect.addFinalizer(() => Effect.flatMap(Effect.forkDaemon(storeUse), Fiber.await))

  return {
    open: Effect.fnUntraced(function* ({ crmId, grantId }: Principal, handshake: Handshake) {
      const stored = { id: newSecret(), crmId, grantId, ...handshake }
      const evicted = yield* store.add(
        stored,
        takeUsed((other) => other.crmId === crmId)
      )
      yield* presence.heard(crmId, stored.id)
      for (const id of evicted) yield* forget(crmId, id)
      return load(stored)
    }, Effect.uninterruptible),

    /** Another account's session is not found, like one that has ended. */
    find: Effect.fnUntraced(function* ({ crmId }: Principal, id: string) {
      const stored = yield* store.find(id)
      if (stored === undefined) unload(id)
      if (stored?.crmId !== crmId) {
        return yield* new RpcError({ code: SESSION_NOT_FOUND, message: "Session not found", status: 404 })
      }
      const session = load(stored)
      session.idleTicks = 0
      noteUse(session)
      yield* presence.heard(crmId, id)
      return session
    }),

    end: ({ stored: { id, crmId } }: Session) =>
      Effect.uninterruptible(Effect.zipRight(store.remove(id), forget(crmId, id)))
  }
})
