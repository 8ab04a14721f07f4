import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as FiberSet from "effect/FiberSet"
import { DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import { SystemDatabase } from "../../database.ts"
import { logDefect } from "../../defects.ts"
import { onDemand } from "../../on-demand.ts"
import { InPassing, Sessions } from "../sessions/sessions.ts"
import { makeAttempts, MOST_AT_ONCE } from "./attempts.ts"
import { Courier } from "./courier.ts"
import { Dispatch, type Lane, LANES } from "./dispatch.ts"
import { loggingFailure } from "./logging.ts"

/** Timers stop while a laptop sleeps, so the wall clock is read again and again. */
const CHECK_INTERVAL = "10 seconds"
/** A plan never looks this far ahead, unless it was made by a clock that was wrong. */
const FARTHEST_MILLIS = 4 * DAY_MILLIS
const REPLAN_MILLIS = 60_000
const MOST_PLANS_AT_ONCE = 8

const planning = onDemand(() => import("./planning.ts"))

const inPassing = Effect.provideService(InPassing, true)

const againAndAgain = (work: Effect.Effect<unknown, { readonly _tag: string }>) =>
  Effect.forever(Effect.zipRight(loggingFailure(work), Effect.sleep(CHECK_INTERVAL)))

/** Sends what is due. Finding that nothing is costs two looks at the system database, and opens no CRM. */
export class Delivery extends Effect.Service<Delivery>()("Delivery", {
  effect: Effect.gen(function* () {
    const system = yield* SystemDatabase
    const { sql, all, lookUp, read, run, write } = system
    const sessions = yield* Sessions
    const courier = yield* Courier
    const dispatch = yield* Dispatch

    const isDue = Effect.map(
      Clock.currentTimeMillis,
      (millis) => sql`(due_at <= ${instantOf(millis)} OR due_at > ${instantOf(millis + FARTHEST_MILLIS)})`
    )

    /** A reminder's minute matters more than a digest's, and at 08:00 there may be thousands of those. */
    const dueAccounts = Effect.gen(function* () {
      const rows = yield* read(
        all(
          sql<{
            account_id: string
          }>`SELECT account_id FROM delivery_plans WHERE ${yield* isDue} ORDER BY is_timed DESC`
        )
      )
      return rows.map(({ account_id }) => account_id)
    })

    /** A CRM that cannot be read is shown as its channels' error, and is left alone for a while. */
    const setAside = Effect.fnUntraced(function* (accountId: string, problem: string) {
      const later = instantOf((yield* Clock.currentTimeMillis) + REPLAN_MILLIS)
      yield* Effect.annotateLogs(Effect.logWarning("an account's reminders could not be read"), { account: accountId })
      yield* write(
        Effect.zipRight(
          run(sql`UPDATE delivery_plans SET due_at = ${later} WHERE account_id = ${accountId}`),
          run(sql`UPDATE channels SET last_error = ${problem} WHERE account_id = ${accountId}`)
        )
      )
      return undefined
    })

    /** Another process may have planned it while it waited for its turn here. */
    const planIfDue = Effect.fnUntraced(function* (accountId: string) {
      const row = yield* lookUp(sql`SELECT 1 FROM delivery_plans WHERE account_id = ${accountId} AND ${yield* isDue}`)
      return row ? yield* (yield* planning).plan(accountId) : []
    })

    const planFor = (accountId: string) =>
      planIfDue(accountId).pipe(
        Effect.provideService(Sessions, sessions),
        Effect.provideService(SystemDatabase, system),
        Effect.catchAll(({ message }) => setAside(accountId, message)),
        Effect.catchAllDefect((defect) =>
          Effect.flatMap(logDefect(Cause.die(defect)), (reference) =>
            setAside(accountId, `Mob failed. The log has the reference ${reference}.`)
          )
        )
      )

    /** It does not wait for a plan, so that a CRM which a long import has locked holds up no other. */
    const checkForever = Effect.gen(function* () {
      const handOut = yield* dispatch.open(yield* makeAttempts(courier.attempt))
      const plans = yield* FiberSet.make()
      const unplanned = new Set<string>()
      const planAndHandOut = (id: string) =>
        Effect.map(loggingFailure(Effect.flatMap(planFor(id), (tickets = []) => handOut(tickets))), () =>
          unplanned.delete(id)
        )
      const check = Effect.gen(function* () {
        const fresh = (yield* dueAccounts).filter((id) => !unplanned.has(id))
        for (const id of fresh) unplanned.add(id)
        // Each check has a line of its own, so that what falls due now does not wait behind an earlier crowd.
        yield* FiberSet.run(
          plans,
          Effect.forEach(fresh, planAndHandOut, { concurrency: MOST_PLANS_AT_ONCE, discard: true })
        )
        yield* handOut(yield* courier.ready)
      })
      return yield* againAndAgain(check)
    }).pipe(Effect.scoped)

    return {
      /** Checks now and from then on, until it is interrupted. */
      keepSending: inPassing(againAndAgain(checkForever)),

      /** Sends what is due in this process, and waits for it. */
      sendNow: Effect.gen(function* () {
        const planned = yield* Effect.forEach(yield* dueAccounts, planFor)
        const ready = yield* courier.ready
        const attemptAll = (lane: Lane) =>
          Effect.forEach(
            ready.filter((ticket) => ticket.lane === lane),
            ({ id }) => courier.attempt(id),
            { concurrency: MOST_AT_ONCE[lane] }
          )
        const outcomes = (yield* Effect.forEach(LANES, attemptAll, { concurrency: "unbounded" })).flat()
        const count = (wanted: string) => outcomes.filter((outcome) => outcome === wanted).length
        return { sent: count("sent"), failed: count("failed") + planned.filter((ids) => ids === undefined).length }
      }).pipe(inPassing)
    }
  })
}) {}
