import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { RateLimited } from "../../domain/errors.ts"
import { ServerConfig } from "./config.ts"
import { RateWindows } from "./rate-windows.ts"

const MINUTE = 60_000

/** Each window starts with its first use. `--rate-limit 0` turns them all off. */
export class RateLimits extends Effect.Service<RateLimits>()("RateLimits", {
  effect: Effect.gen(function* () {
    const { rateLimit } = yield* ServerConfig
    const limits = {
      toolCall: { most: rateLimit, millis: MINUTE, what: "tool calls a minute" },
      signIn: { most: 10, millis: 15 * MINUTE, what: "failed sign-ins in 15 minutes" },
      signUp: { most: 60, millis: 60 * MINUTE, what: "sign-ups an hour" },
      reset: { most: 10, millis: 60 * MINUTE, what: "password resets an hour" },
      confirmation: { most: 10, millis: 24 * 60 * MINUTE, what: "mails a day that confirm an address" },
      registration: { most: 60, millis: 60 * MINUTE, what: "client registrations an hour" },
      guest: { most: 60, millis: 60 * MINUTE, what: "forgetful grants an hour" }
    }
    type Limit = keyof typeof limits
    const windows = yield* RateWindows

    const take = Effect.fnUntraced(function* (limit: Limit, who: string) {
      const { most, millis, what } = limits[limit]
      const now = yield* Clock.currentTimeMillis
      const { used, ends_at } = yield* windows.count(`${limit} ${who}`, now, millis)
      if (used <= most) return
      const retryAfterSeconds = Math.ceil((ends_at - now) / 1000)
      const message = `The limit is ${most} ${what}. Try again in ${retryAfterSeconds} seconds.`
      return yield* new RateLimited({ message, retryAfterSeconds })
    })

    return {
      /** Counts one use by `who`, or fails if that would pass the limit. */
      take: (limit: Limit, who: string) => (rateLimit === 0 ? Effect.void : take(limit, who)),
      reset: (limit: Limit, who: string) => windows.reset(`${limit} ${who}`)
    }
  })
}) {}
