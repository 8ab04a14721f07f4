import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import { RateLimited } from "../../domain/errors.ts"
import { ServerConfig } from "./config.ts"

const MINUTE = 60_000

interface Window {
  readonly endsAt: number
  used: number
}

/** Each window starts with its first use. `--rate-limit 0` turns them all off. */
export class RateLimits extends Effect.Service<RateLimits>()("RateLimits", {
  scoped: Effect.gen(function* () {
    const { rateLimit } = yield* ServerConfig
    const limits = {
      toolCall: { most: rateLimit, millis: MINUTE, what: "tool calls a minute" },
      signIn: { most: 10, millis: 15 * MINUTE, what: "failed sign-ins in 15 minutes" },
      signUp: { most: 60, millis: 60 * MINUTE, what: "sign-ups an hour" },
      registration: { most: 60, millis: 60 * MINUTE, what: "client registrations an hour" },
      guest: { most: 60, millis: 60 * MINUTE, what: "forgetful grants an hour" }
    }
    type Limit = keyof typeof limits
    const windows = new Map<string, Window>()

    const forgetEnded = Effect.map(Clock.currentTimeMillis, (now) => {
      for (const [key, { endsAt }] of windows) if (endsAt <= now) windows.delete(key)
    })
    yield* Effect.forkScoped(Effect.interruptible(Effect.schedule(forgetEnded, Schedule.spaced(MINUTE))))

    return {
      /** Counts one use by `who`, or fails if that would pass the limit. */
      take: (limit: Limit, who: string): Effect.Effect<void, RateLimited> =>
        Effect.flatMap(Clock.currentTimeMillis, (now) => {
          if (rateLimit === 0) return Effect.void
          const { most, millis, what } = limits[limit]
          const key = `${limit} ${who}`
          const known = windows.get(key)
          const window =
            known && now < known.endsAt && known.endsAt <= now + millis ? known : { endsAt: now + millis, used: 0 }
          windows.set(key, window)
          if (++window.used <= most) return Effect.void
          const retryAfterSeconds = Math.ceil((window.endsAt - now) / 1000)
          return Effect.fail(
            new RateLimited({
              message: `The limit is ${most} ${what}. Try again in ${retryAfterSeconds} seconds.`,
              retryAfterSeconds
            })
          )
        }),

      reset: (limit: Limit, who: string) => Effect.sync(() => void windows.delete(`${limit} ${who}`))
    }
  })
}) {}
