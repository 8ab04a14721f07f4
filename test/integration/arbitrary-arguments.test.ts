import { expect, it } from "@effect/vitest"
import { Clock, Effect, FastCheck as fc } from "effect"
import { isDeepStrictEqual } from "node:util"
import { CrmDatabase } from "../../src/services/database.ts"
import { toolNamed } from "../../src/tools/catalog.ts"
import { anyCall, idsIn, withIds } from "../fixtures/any-call.ts"
import { addPerson, attempt, call, withCrm } from "../fixtures/crm.ts"
import { onPostgres } from "../fixtures/engine.ts"
import { everyRow, seedEveryRecord } from "../fixtures/every-record.ts"

/** `FUZZ_SEEDS=100` makes a long run. */
const SEEDS = Array.from({ length: Number(process.env.FUZZ_SEEDS ?? 2) }, (_, index) => index + 1)
const CALLS_PER_SEED = 700

/** Moving the test clock would run every tick of each background timer on the way. */
const at = (millis, effect) =>
  Effect.clockWith((clock) =>
    Effect.withClock(effect, Object.create(clock, { currentTimeMillis: { value: Effect.succeed(millis) } }))
  )

it.effect.each(SEEDS)("any call gives a result or a typed error, and a refused one changes nothing (seed %i)", (seed) =>
  withCrm(function* () {
    yield* seedEveryRecord
    yield* call("contact_delete", { contact_id: (yield* addPerson("Ilse Verhoef")).id })
    const { sql, all, revision } = yield* CrmDatabase
    let rows = yield* everyRow
    let [successes, millis] = [0, yield* Clock.currentTimeMillis]
    for (const { name, args: template, hoursLater } of fc.sample(anyCall, { seed, numRuns: CALLS_PER_SEED })) {
      millis += hoursLater * 3_600_000
      const args = withIds(template, idsIn(rows, name))
      const [before, revisionBefore] = [rows, yield* revision]
      const { isError, json, text } = yield* at(millis, attempt(name, args))
      const story = `${name} ${JSON.stringify(args)?.slice(0, 600)} gave ${text.slice(0, 300)}`
      if ((yield* revision) !== revisionBefore) rows = yield* everyRow
      if (isError) {
        expect(json.error.code, story).toMatch(
          /^(invalid_input|not_found|ambiguous_(contact|record)|conflict|limit_exceeded)$/
        )
        expect(isDeepStrictEqual(rows, before), story).toBe(true)
      } else successes++
      const { resultLimit = 32_000 } = toolNamed(name).operations.get(args?.action) ?? {}
      expect(text.length, story).toBeLessThanOrEqual(resultLimit)
    }
    // Were most calls refused at the door, this would say little of the handlers.
    expect(successes).toBeGreaterThan(CALLS_PER_SEED / 3)
    if (!onPostgres) expect(yield* all(sql`PRAGMA foreign_key_check`)).toEqual([])
  })()
)
