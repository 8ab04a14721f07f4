import * as Effect from "effect/Effect"
import { Reminder } from "../../../domain/records/reminder.ts"
import { StoredSettings } from "../../../domain/records/settings.ts"
import { Reach } from "../reports/reach.ts"
import type { Chore } from "./chore.ts"

const replan = Effect.orDie(Effect.flatMap(Reach, (reach) => reach.replan))

/** Delivery opens a CRM only at the moment that it planned, so it must hear of what can move that moment. */
export const deliveryPlan: Effect.Effect<Chore> = Effect.succeed({
  follows: {
    kinds: [Reminder.name, StoredSettings.name],
    refresh: (edits) => (edits.some(({ doer }) => doer !== "mob") ? replan : Effect.void)
  }
})
