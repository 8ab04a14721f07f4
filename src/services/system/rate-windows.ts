import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { StorageError } from "../../domain/errors.ts"
import { everyMinute } from "../recurring.ts"

export interface RateWindow {
  readonly ends_at: number
  readonly used: number
}

/** Where uses are counted. */
export class RateWindows extends Context.Tag("RateWindows")<
  RateWindows,
  {
    /** Counts one use. It opens a new window if the last has ended, or if the clock has been set back since it began. */
    readonly count: (key: string, now: number, millis: number) => Effect.Effect<RateWindow, StorageError>
    readonly reset: (key: string) => Effect.Effect<void, StorageError>
  }
>() {}

export const MemoryRateWindows = Layer.scoped(
  RateWindows,
  Effect.gen(function* () {
    const windows = new Map<string, RateWindow>()
    yield* everyMinute(
      Effect.map(Clock.currentTimeMillis, (now) => {
        for (const [key, { ends_at }] of windows) if (ends_at <= now) windows.delete(key)
      })
    )
    return {
      count: (key, now, millis) =>
        Effect.sync(() => {
          const known = windows.get(key)
          const isOpen = known && now < known.ends_at && known.ends_at <= now + millis
          const window = isOpen ? { ...known, used: known.used + 1 } : { ends_at: now + millis, used: 1 }
          windows.set(key, window)
          return window
        }),
      reset: (key) => Effect.sync(() => void windows.delete(key))
    }
  })
)
