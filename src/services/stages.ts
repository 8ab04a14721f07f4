import * as Effect from "effect/Effect"
import { Progress } from "./progress.ts"

/**
 * Reports long work in whole percents, each once. `stage(from, to, message)` gives the function with which that part of
 * the work says how far it is, from 0 to 1.
 */
export const stagedProgress = Effect.map(Progress, ({ report }) => {
  let reported = -1
  return (from: number, to: number, message: string) => (fraction: number) =>
    Effect.suspend(() => {
      const progress = Math.floor(from + (to - from) * fraction)
      if (progress <= reported) return Effect.void
      reported = progress
      return report({ progress, total: 100, message })
    })
})
