import { describe, expect, it } from "@effect/vitest"
import { Effect, Layer, TestClock } from "effect"
import { crmLayer } from "../../src/layers/crm.ts"
import { systemLayer } from "../../src/layers/system.ts"
import { guestSessions } from "../../src/services/system/sessions/guest-sessions.ts"
import { Presence } from "../../src/services/system/sessions/presence.ts"
import { Sessions } from "../../src/services/system/sessions/sessions.ts"
import { OWNER } from "../fixtures/crm.ts"
import { configLayer, newGrant } from "../fixtures/system.ts"

/** A guest with the session "a" and an open CRM. `finalizedAfter` moves the clock and says whether its finalizer ran. */
const test = (name, body, options = {}) =>
  it.effect(name, () => {
    let isFinalized = false
    const probe = Layer.scopedDiscard(Effect.addFinalizer(() => Effect.sync(() => (isFinalized = true))))
    const finalizedAfter = (seconds) => Effect.map(TestClock.adjust(seconds * 1000), () => isFinalized)
    const layer = Presence.Default.pipe(
      Layer.provideMerge(guestSessions(Layer.merge(crmLayer({}, OWNER), probe))),
      Layer.provideMerge(systemLayer({})),
      Layer.provideMerge(configLayer({ forgetful: true, ...options }))
    )
    return Effect.gen(function* () {
      const { crmId } = yield* newGrant()
      const presence = yield* Presence
      yield* presence.heard(crmId, "a")
      yield* (yield* Sessions).use(crmId, Effect.void)
      yield* body({ ...presence, crmId, finalizedAfter })
    }).pipe(Effect.provide(layer))
  })

describe("a guest's CRM", () => {
  test("is finalized when the last session ends, and not before", function* ({ heard, ended, crmId, finalizedAfter }) {
    yield* heard(crmId, "b")
    yield* ended(crmId, "a")
    expect(yield* finalizedAfter(600)).toBe(false)
    yield* ended(crmId, "b")
    expect(yield* finalizedAfter(0)).toBe(true)
  })

  test("is finalized 60 seconds after the last stream is lost", function* ({ lostStream, crmId, finalizedAfter }) {
    yield* lostStream(crmId, "a")
    expect([yield* finalizedAfter(59), yield* finalizedAfter(1)]).toEqual([false, true])
  })

  for (const sessionId of ["a", "b", undefined]) {
    test(`is kept if a request comes in that minute, in session ${sessionId}`, function* ({
      lostStream,
      heard,
      crmId,
      finalizedAfter
    }) {
      yield* lostStream(crmId, "a")
      yield* finalizedAfter(30)
      yield* heard(crmId, sessionId)
      expect(yield* finalizedAfter(600)).toBe(false)
    })
  }

  test("is not kept by a session that fell silent earlier", function* ({
    lostStream,
    heard,
    ended,
    crmId,
    finalizedAfter
  }) {
    yield* heard(crmId, "b")
    yield* lostStream(crmId, "a")
    expect(yield* finalizedAfter(60)).toBe(false)
    yield* ended(crmId, "b")
    expect(yield* finalizedAfter(0)).toBe(true)
  })

  test(
    "waits out the grace for a client that opens a session for each call",
    function* ({ heard, ended, crmId, finalizedAfter }) {
      yield* ended(crmId, "a")
      yield* finalizedAfter(20)
      yield* heard(crmId, "b")
      yield* ended(crmId, "b")
      expect([yield* finalizedAfter(29), yield* finalizedAfter(1)]).toEqual([false, true])
    },
    { forgetfulGrace: 30 }
  )
})
