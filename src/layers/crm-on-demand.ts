import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { onDemand } from "../services/on-demand.ts"
import type { crmLayer } from "./crm.ts"

const crms = onDemand(() => import("./crm.ts"))

/** `crmLayer`, for a server that should be ready before it has loaded a CRM's services. */
export const crmOnDemand: typeof crmLayer = (location, owner) =>
  Layer.unwrapEffect(Effect.map(crms, (loaded) => loaded.crmLayer(location, owner)))
