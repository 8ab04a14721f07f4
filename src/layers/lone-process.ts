import * as Layer from "effect/Layer"
import { MemoryShelf } from "../services/shelf.ts"
import { SilentBus } from "../services/system/bus.ts"
import { LocalDispatch } from "../services/system/delivery/dispatch.ts"
import { LocalJobRunner } from "../services/system/jobs/local-runner.ts"
import { MemoryRateWindows } from "../services/system/rate-windows.ts"

/** What replicas would share, for a server that takes every request itself. */
export const LoneProcess = Layer.mergeAll(SilentBus, MemoryRateWindows, MemoryShelf, LocalJobRunner, LocalDispatch)
