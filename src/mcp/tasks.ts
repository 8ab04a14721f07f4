/** Jobs as MCP's tasks, as far as both eras show them alike. */
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { instantOf } from "../domain/dates/zones.ts"
import { Cancelled } from "../domain/errors.ts"
import type { Job } from "../services/system/jobs/job-runner.ts"
import { failureResult } from "../tools/framework/call.ts"
import { peek } from "./rpc.ts"
import { callResult } from "./tool-calls.ts"

export const POLL_MILLIS = 500

export const TaskParams = Schema.Struct({ taskId: Schema.String })

export const INTERRUPTED =
  "Mob stopped while this task was running. A task changes everything or nothing, so check which before trying again."

const CANCELLED = "The task was cancelled, and nothing was changed."

/** The tool's result, from a job that has finished. */
export const resultOf = ({ status, result }: Job) => {
  const json: unknown = JSON.parse(result ?? "null")
  return callResult(
    result !== null && Predicate.isRecord(json)
      ? { isError: status === "refused", json, text: result }
      : failureResult(new Cancelled({ message: status === "cancelled" ? CANCELLED : INTERRUPTED }))
  )
}

const statusMessageOf = (job: Job) => {
  if (job.progress) {
    const { message, progress, total } = job.progress
    return [message, total === undefined ? progress : `${progress} of ${total}`]
      .filter(Predicate.isNotUndefined)
      .join(": ")
  }
  const isPlain = job.status === "working" || job.status === "completed" || (job.status === "refused" && !job.result)
  return isPlain ? undefined : peek(resultOf(job).structuredContent, "error", "message")
}

export const taskFields = (job: Job) => ({
  taskId: job.id,
  statusMessage: statusMessageOf(job),
  createdAt: instantOf(job.created_at),
  lastUpdatedAt: instantOf(job.updated_at)
})

export const ttlOf = ({ created_at, expires_at }: Job): number => expires_at - created_at
