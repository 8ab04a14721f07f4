import * as Effect from "effect/Effect"
import type { ProgressUpdate } from "../services/progress.ts"
import { relatedTask, type RequestId } from "./rpc.ts"

export type Notify = (notification: { method: string; params: Record<string, unknown> }) => Promise<void>

/** A client that has stopped listening does not hold up the work. */
const notifying = (notify: Notify, method: string, params: Record<string, unknown>) =>
  Effect.sync(() => void notify({ method, params }).catch(() => undefined))

/** Sends a call's progress, if the client asked for it with a token. MCP wants each value above the last. */
export const progressTo = (notify: Notify, progressToken: RequestId | undefined) => {
  let last: number | undefined
  const report = ({ jobId, ...update }: ProgressUpdate) =>
    Effect.suspend(() => {
      if (progressToken === undefined || (last !== undefined && update.progress <= last)) return Effect.void
      last = update.progress
      const _meta = jobId === undefined ? undefined : relatedTask(jobId)
      return notifying(notify, "notifications/progress", { progressToken, ...update, _meta })
    })
  return {
    report,
    /** For work that was over before it had anything to report. */
    finish: Effect.suspend(() => (last === undefined ? report({ progress: 1, total: 1 }) : Effect.void))
  }
}

export type ProgressSender = ReturnType<typeof progressTo>

export const NO_PROGRESS = progressTo(() => Promise.resolve(), undefined)
