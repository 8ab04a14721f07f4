import { describe, expect, it } from "@effect/vitest"
import { Deferred, Effect, Fiber, Layer, TestClock } from "effect"
import { crmLayer } from "../../src/layers/crm.ts"
import { systemLayer } from "../../src/layers/system.ts"
import { Contacts } from "../../src/services/crm/records/contacts.ts"
import { Statistics } from "../../src/services/crm/reports/statistics.ts"
import { Transactions } from "../../src/services/crm/store/transactions.ts"
import { guestSessions } from "../../src/services/system/sessions/guest-sessions.ts"
import { Sessions } from "../../src/services/system/sessions/sessions.ts"
import { Tokens } from "../../src/services/system/oauth/tokens.ts"
import { OWNER } from "../fixtures/crm.ts"
import { configLayer, newGrant } from "../fixtures/system.ts"

/** Forgetful mode, with a count of how many CRMs were finalized. */
const watched = (options = {}, most?) => {
  const seen = { finalized: 0 }
  const probe = Layer.scopedDiscard(Effect.addFinalizer(() => Effect.sync(() => seen.finalized++)))
  const layer = guestSessions(Layer.merge(crmLayer({}, OWNER), probe), most).pipe(
    Layer.provideMerge(systemLayer({})),
    Layer.provideMerge(configLayer(options))
  )
  return { seen, layer }
}

const itFor = (options, most?) => (name, body) =>
  it.effect(name, () => {
    const { seen, layer } = watched(options, most)
    return Effect.provide(
      Effect.gen(() => body(seen)),
      layer
    )
  })
const usually = itFor({})

const inCrm = ({ crmId }, work) =>
  Effect.flatMap(Sessions, ({ use }) =>
    use(
      crmId,
      Effect.flatMap(Transactions, ({ write }) => write(work))
    )
  )
const addContact = Effect.flatMap(Contacts, ({ create }) => create({ first_name: "Ilse" }))
const contactsOf = (guest) =>
  inCrm(
    guest,
    Effect.flatMap(Statistics, ({ get }) => Effect.map(get, (counts) => counts.total_contacts))
  )
const guestWithContact = Effect.tap(newGrant(), (guest) => inCrm(guest, addContact))
const isSignedIn = ({ access_token }) =>
  Effect.flatMap(Tokens, (tokens) => Effect.map(tokens.authenticate(access_token), Boolean))

describe("a forgetful CRM", () => {
  usually("is never another guest's, even when both open at once", function* () {
    const guests = [yield* newGrant(), yield* newGrant()]
    yield* Effect.all([inCrm(guests[0], addContact), inCrm(guests[0], addContact), contactsOf(guests[1])], {
      concurrency: 3
    })
    expect(yield* Effect.forEach(guests, contactsOf)).toEqual([2, 0])
  })

  usually("is finalized on disconnect, and the token then finds an empty one", function* (seen) {
    const [guest, other] = [yield* guestWithContact, yield* guestWithContact]
    yield* (yield* Sessions).disconnected(guest.crmId)
    expect(seen.finalized).toBe(1)
    expect([yield* isSignedIn(guest), yield* contactsOf(guest), yield* contactsOf(other)]).toEqual([true, 0, 1])
  })

  itFor({ forgetfulGrace: 30 })(
    "outlasts a disconnect for the grace, and for good if its client returns",
    function* (seen) {
      const sessions = yield* Sessions
      const guest = yield* guestWithContact
      yield* sessions.disconnected(guest.crmId)
      yield* TestClock.adjust("29 seconds")
      yield* sessions.connected(guest.crmId)
      yield* TestClock.adjust("5 minutes")
      expect([seen.finalized, yield* contactsOf(guest)]).toEqual([0, 1])
      yield* sessions.disconnected(guest.crmId)
      yield* TestClock.adjust("30 seconds")
      expect(seen.finalized).toBe(1)
    }
  )

  itFor({ forgetfulTtl: 600 })("is finalized on timeout, however busy", function* (seen) {
    const guest = yield* guestWithContact
    yield* TestClock.adjust("599 seconds")
    expect([seen.finalized, yield* contactsOf(guest)]).toEqual([0, 1])
    yield* TestClock.adjust("1 second")
    expect([seen.finalized, yield* isSignedIn(guest)]).toEqual([1, false])
    expect((yield* Effect.flip(contactsOf(guest)))._tag).toBe("NotFound")
  })

  usually("is finalized on revocation, which cancels the work in it", function* (seen) {
    const guest = yield* guestWithContact
    const started = yield* Deferred.make()
    const work = yield* Effect.fork(inCrm(guest, Effect.zipRight(Deferred.succeed(started, true), Effect.never)))
    yield* started
    yield* (yield* Tokens).revoke(guest.refresh_token)
    expect(seen.finalized).toBe(1)
    expect((yield* Effect.flip(Fiber.join(work)))._tag).toBe("Cancelled")
  })

  it.effect("is finalized on shutdown", () => {
    const { seen, layer } = watched()
    return Effect.all([guestWithContact, guestWithContact]).pipe(
      Effect.tap(() => expect(seen.finalized).toBe(0)),
      Effect.provide(layer),
      Effect.tap(() => expect(seen.finalized).toBe(2))
    )
  })

  itFor({}, 2)("is refused past the limit, until another has gone", function* () {
    const [first, , late] = [yield* guestWithContact, yield* guestWithContact, yield* newGrant()]
    expect(yield* Effect.flip(contactsOf(late))).toMatchObject({
      code: "limit_exceeded",
      message: expect.stringContaining("2 forgetful")
    })
    yield* (yield* Sessions).disconnected(first.crmId)
    expect(yield* contactsOf(late)).toBe(0)
  })
})
