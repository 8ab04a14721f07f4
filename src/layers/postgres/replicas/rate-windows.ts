import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { SystemDatabase } from "../../../services/database.ts"
import { everyMinute } from "../../../services/recurring.ts"
import { type RateWindow, RateWindows } from "../../../services/system/rate-windows.ts"
import { hashOf } from "../../../services/system/secrets.ts"

/** How far the clock of the replica that opened a window may be ahead of this one's. */
const SKEW_MILLIS = 5000

/** One statement for each use, outside the system's lock. Keys are hashed, since some hold an email address. */
export const SharedRateWindows = Layer.scoped(
  RateWindows,
  Effect.gen(function* () {
    const { sql, lookUp } = yield* SystemDatabase
    yield* everyMinute(
      Effect.flatMap(Clock.currentTimeMillis, (now) => lookUp(sql`DELETE FROM rate_windows WHERE ends_at <= ${now}`))
    )
    return {
      count: (key, now, millis) => {
        const isOpen = sql`known.ends_at > ${now} AND known.ends_at <= ${now + millis + SKEW_MILLIS}`
        return lookUp(sql<RateWindow>`
          INSERT INTO rate_windows AS known (key, ends_at, used) VALUES (${hashOf(key)}, ${now + millis}, 1)
          ON CONFLICT (key) DO UPDATE SET
            ends_at = CASE WHEN ${isOpen} THEN known.ends_at ELSE excluded.ends_at END,
            used = CASE WHEN ${isOpen} THEN known.used + 1 ELSE 1 END
          RETURNING ends_at, used`).pipe(Effect.flatMap((window) => Effect.orDie(Effect.fromNullable(window))))
      },
      reset: (key) => Effect.asVoid(lookUp(sql`DELETE FROM rate_windows WHERE key = ${hashOf(key)}`))
    }
  })
)
