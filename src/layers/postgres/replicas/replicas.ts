import * as Layer from "effect/Layer"
import { Passes } from "../../../services/system/passes.ts"
import { NotifyBus } from "./bus.ts"
import { QueuedDispatch } from "./dispatch.ts"
import { QueuedJobRunner } from "./job-runner.ts"
import { SharedRateWindows } from "./rate-windows.ts"
import { SharedShelf } from "./shelf.ts"

/** What a lone process keeps in memory, shared through the database, so that any replica can take any request. */
export const Replicas = Layer.mergeAll(SharedRateWindows, SharedShelf, QueuedJobRunner, QueuedDispatch).pipe(
  Layer.provideMerge(NotifyBus),
  Layer.provide(Passes.Default)
)
