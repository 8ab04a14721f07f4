import * as Context from "effect/Context"
import * as Effect from "effect/Effect"

export interface ProgressUpdate {
  /** Never less than in the update before. */
  readonly progress: number
  readonly total?: number
  readonly message?: string
  /** Set where the work runs as a job. */
  readonly jobId?: string
}

/** Where long work says how far it is. Nobody listens unless a protocol adapter, a job or a command provides it. */
export class Progress extends Context.Reference<Progress>()("Progress", {
  defaultValue: () => ({ report: (_update: ProgressUpdate): Effect.Effect<void> => Effect.void })
}) {}
