import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { onDemand } from "../services/on-demand.ts"
import { ServerConfig } from "../services/system/config.ts"
import { guestSessions } from "../services/system/sessions/guest-sessions.ts"
import { crmOnDemand } from "./crm-on-demand.ts"
import { systemLayer } from "./system.ts"

const GUEST_CRM_BYTES = 50 * 2 ** 20

const GuestCrm = crmOnDemand({ mostBytes: GUEST_CRM_BYTES }, { name: "Me", timezone: "UTC" })

const seeding = Effect.flatMap(
  onDemand(() => import("../services/demo/seed.ts")),
  ({ seedDemo }) => Effect.orDie(seedDemo)
)

const DemoCrm = Layer.tap(GuestCrm, (crm) => Effect.provide(seeding, crm))

/** Guests, each with a CRM in memory. Nothing touches the disk. */
export const ForgetfulMode = Layer.unwrapEffect(
  Effect.map(ServerConfig, ({ demo }) => guestSessions(demo ? DemoCrm : GuestCrm))
).pipe(Layer.provideMerge(systemLayer({})))
