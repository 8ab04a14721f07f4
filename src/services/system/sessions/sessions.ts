import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Cancelled, LimitExceeded, NotFound, StorageError } from "../../../domain/errors.ts"
import type { Crm } from "../../crm/crm.ts"
import type { CrmDatabase } from "../../database.ts"

export type OpenCrm = Crm | CrmDatabase

/** `Cancelled` is a CRM that was closed under the work: its grant ended, or its account was deleted. */
export type SessionError = StorageError | NotFound | LimitExceeded | Cancelled

export type UseCrm = <A, E, R>(
  crmId: string,
  work: Effect.Effect<A, E, R>
) => Effect.Effect<A, E | SessionError, Exclude<R, OpenCrm>>

/** Set for work that goes through many accounts. A CRM that nothing else has used is then not kept open for long. */
export class InPassing extends Context.Reference<InPassing>()("InPassing", { defaultValue: () => false }) {}

/** Hands a caller their CRM. The modes differ in the layer that provides this. */
export class Sessions extends Context.Tag("Sessions")<
  Sessions,
  {
    /** Opens the CRM if need be, and keeps it open while `work` runs. Closing it interrupts the work. */
    readonly use: UseCrm
    /** A client of this CRM is there. Call it for each MCP request. */
    readonly connected: (crmId: string) => Effect.Effect<void>
    /** Its last MCP session has gone. A forgetful CRM is then destroyed, after the grace. */
    readonly disconnected: (crmId: string) => Effect.Effect<void>
    /** The listener gets the id of a CRM that is gone for good, so that nothing about it is kept elsewhere. */
    readonly onDestroy: (listener: (crmId: string) => Effect.Effect<void>) => Effect.Effect<void, never, Scope.Scope>
  }
>() {}
