import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type { StorageError } from "../domain/errors.ts"
import { LOCAL_PASS, type Pass } from "./pass.ts"

/** What is kept of a CRM's text outside it: job results, download links and waiting uploads. */
export interface CrmCopies {
  /** For a new copy. It ends when the copies are dropped. */
  readonly pass: Effect.Effect<Pass, StorageError>
  /** Any of them may hold what is being erased. */
  readonly drop: Effect.Effect<void, StorageError>
}

const NONE: CrmCopies = { pass: Effect.succeed(LOCAL_PASS), drop: Effect.void }

/** `Sessions` provides it with each CRM. */
export class Copies extends Context.Reference<Copies>()("Copies", { defaultValue: () => NONE }) {}
