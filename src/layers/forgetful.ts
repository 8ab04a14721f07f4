import * as Layer from "effect/Layer"
import { guestSessions } from "../services/system/guest-sessions.ts"
import { crmLayer } from "./crm.ts"
import { systemLayer } from "./system.ts"

const GUEST_CRM_BYTES = 50 * 2 ** 20

const GuestCrm = crmLayer({ mostBytes: GUEST_CRM_BYTES }, { name: "Me", timezone: "UTC" })

/** Guests, each with a CRM in memory. Nothing touches the disk. */
export const ForgetfulMode = Layer.provideMerge(guestSessions(GuestCrm), systemLayer({}))
