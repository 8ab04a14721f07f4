import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as FiberSet from "effect/FiberSet"
import * as Schedule from "effect/Schedule"
import type { ServerResponse } from "node:http"
import { everyMinute } from "../../services/recurring.ts"
import { makeTopic } from "../../services/system/bus.ts"
import type { Principal } from "../../services/system/oauth/grants.ts"
import { newSecret } from "../../services/system/secrets.ts"
import { Presence } from "../../services/system/sessions/presence.ts"
import { type StoredSession, StoredSessions } from "../../services/system/sessions/stored-sessions.ts"
import type { RunMethod } from "../method.ts"
import { RpcError, SESSION_NOT_FOUND } from "../rpc.ts"
import { SessionNews } from "./news.ts"
import { TICK } from "./reply.ts"
import type { Handshake } from "./server.ts"
import { type Outside, Session } from "./session.ts"

/** Five minutes. */
const MOST_IDLE_TICKS = 60

/** Every session is stored. Those in use are also in memory, and any other returns there when it is asked for. */
export const makeRegistry = Effect.fnUntraced(function* (run: RunMethod) {
  const store = yield* StoredSessions
  const presence = yield* Presence
  const news = yield* makeTopic("sessions", SessionNews)
  const fork = yield* FiberSet.makeRuntime()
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
  const storeUse = (isWanted: (stored: StoredSession) => boolean) =>
    Effect.suspend(() => {
      const ids = takeUsed(isWanted)
      return ids.length === 0 ? Effect.void : Effect.ignore(Effect.timeout(store.noteUse(ids), "500 millis"))
    }).pipe(Effect.interruptible)
  const storeAllUse = storeUse(() => true)

  const outsideOf = (id: string): Outside => ({
    setLogLevel: (level) => store.setLogLevel(id, level),
    passToServer: (message) => void fork(news.tellOthers({ _tag: "ToServer", id, message })),
    passToClient: (message) => void fork(news.tellOthers({ _tag: "ToClient", id, message }))
  })

  const load = (stored: StoredSession) => {
    const session = live.get(stored.id) ?? new Session(stored, run, outsideOf(stored.id))
    session.stored = stored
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
      return Effect.zipRight(news.tellOthers({ _tag: "Ended", id }), presence.ended(crmId, id))
    })

  const hear = (item: SessionNews) => {
    switch (item._tag) {
      // The next session to be opened must not evict one that is in use here.
      case "Opened":
        return fork(storeUse(({ crmId }) => crmId === item.crmId))
      case "Ended":
        return unload(item.id)
      case "Listening":
        return live.get(item.id)?.endStream(item.since)
      case "ToServer":
        return live.get(item.id)?.take(item.message)
      case "ToClient":
        return live.get(item.id)?.notify(item.message)
    }
  }
  yield* news.listen((item) => Effect.sync(() => void hear(item)))

  const tick = forEachLive((session) => {
    session.tick()
    if (session.idleTicks >= MOST_IDLE_TICKS) unload(session.stored.id)
  })
  yield* Effect.forkScoped(Effect.interruptible(Effect.schedule(tick, Schedule.fixed(TICK))))
  yield* everyMinute(storeAllUse)
  yield* Effect.addFinalizer(() => forEachLive(({ stored }) => unload(stored.id)))
  yield* Effect.addFinalizer(() => Effect.flatMap(Effect.forkDaemon(storeAllUse), Fiber.await))

  return {
    open: Effect.fnUntraced(function* ({ crmId, grantId }: Principal, handshake: Handshake) {
      const stored = { id: newSecret(), crmId, grantId, ...handshake }
      const evicted = yield* store.add(
        stored,
        takeUsed((other) => other.crmId === crmId)
      )
      yield* presence.heard(crmId, stored.id)
      yield* news.tellOthers({ _tag: "Opened", crmId })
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

    /** Makes the response the session's event stream, and ends its last one, wherever that is. */
    listen: Effect.fnUntraced(function* (session: Session, response: ServerResponse) {
      const since = yield* Clock.currentTimeMillis
      yield* news.tellOthers({ _tag: "Listening", id: session.stored.id, since })
      return session.listen(response, since)
    }),

    end: ({ stored: { id, crmId } }: Session) =>
      Effect.uninterruptible(Effect.zipRight(store.remove(id), forget(crmId, id)))
  }
})
