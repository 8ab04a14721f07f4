import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type { MobError } from "../../domain/errors.ts"
import type { Tool } from "./tool.ts"

export interface Admitter {
  /** The tools that the process's flags leave on offer. */
  readonly tools: ReadonlyArray<Tool>
  /** Counts one more call against the caller's limit. */
  readonly count: Effect.Effect<void, MobError>
}

/**
 * What a batch needs to treat each step as a call of its own, and an undo to respect what is hidden.
 * No tool is on offer unless a way into Mob says so.
 */
export class Admission extends Context.Reference<Admission>()("Admission", {
  defaultValue: (): Admitter => ({ tools: [], count: Effect.void })
}) {}
