import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type { OwnExtras } from "../../domain/views.ts"
import { Settings } from "../../services/crm/records/settings.ts"
import { logDefect } from "../../services/defects.ts"
import { present } from "./present.ts"

/** Takes the extras of the call that is running. There is none unless a view will draw the result. */
export class Viewer extends Context.Reference<Viewer>()("Viewer", {
  defaultValue: (): { readonly take?: (extras: object) => void } => ({})
}) {}

/**
 * For `Effect.tap` on a handler's result: reads what a view needs beside it, in the same transaction, if one is looking.
 * Nothing depends on a view, so a fault here costs only the extras.
 */
export const forView =
  <A, E, R>(extrasOf: (result: A) => Effect.Effect<OwnExtras, E, R>) =>
  (result: A) =>
    Effect.flatMap(Viewer, ({ take }) =>
      take === undefined
        ? Effect.void
        : Effect.gen(function* () {
            const { today, timezone } = yield* (yield* Settings).now
            const { faces, ...rest } = yield* extrasOf(result)
            take({ ...present(rest, timezone, Infinity).json, faces, today })
          }).pipe(
            Effect.orDie,
            Effect.catchAllDefect((defect) => logDefect(Cause.die(defect)))
          )
    )
