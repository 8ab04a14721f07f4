/** The methods of revision 2026-07-28 and its tasks extension. */
import { CLIENT_CAPABILITIES_META_KEY, ProtocolErrorCode } from "@modelcontextprotocol/server"
import { TASKS_EXTENSION_ID } from "@modelcontextprotocol/server/ext/tasks"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import type { Job } from "../../services/system/jobs/job-runner.ts"
import { Jobs } from "../../services/system/jobs/jobs.ts"
import { listingOf } from "../../tools/catalog.ts"
import { failureResult } from "../../tools/framework/call.ts"
import { Caller } from "../../tools/framework/caller.ts"
import { APPS_EXTENSION_ID } from "../apps.ts"
import { LIBRARY_METHODS } from "../library.ts"
import { type Answering, method, type Method } from "../method.ts"
import { NO_PROGRESS, type Notify, progressTo } from "../progress.ts"
import { INTERNAL_ERROR, peek, RpcError } from "../rpc.ts"
import { INTERRUPTED, POLL_MILLIS, resultOf, taskFields, TaskParams, ttlOf } from "../tasks.ts"
import {
  callFields,
  callNow,
  callResult,
  isFromView,
  listTools,
  offeredTool,
  prepareJob,
  startJob
} from "../tool-calls.ts"
import { stateOfCall } from "./request-state.ts"
import { FORMLESS_ROUND, roundOf } from "./rounds.ts"

/** What a request says beside its parameters, none of it checked yet. */
export interface Client {
  readonly envelope?: unknown
  readonly inputResponses?: unknown
  readonly requestState: () => unknown
  readonly notify: Notify
}

const capability = ({ envelope }: Client, ...path: ReadonlyArray<string>) =>
  peek(envelope, CLIENT_CAPABILITIES_META_KEY, ...path)

/** A client that names no mode has forms. */
const hasForms = (client: Client) => {
  const modes = capability(client, "elicitation")
  return Predicate.isRecord(modes) && ("form" in modes || !("url" in modes))
}

const hasTasks = (client: Client) => capability(client, "extensions", TASKS_EXTENSION_ID) !== undefined

const hasApps = (client: Client) => capability(client, "extensions", APPS_EXTENSION_ID) !== undefined

/** Here a tool's error is a result like any other, and only a fault of the server's fails a task. */
const outcomeOf = (job: Job) => {
  if (job.status === "working" || job.status === "cancelled") return { status: job.status }
  if (job.status === "interrupted") return { status: "failed", error: { code: INTERNAL_ERROR, message: INTERRUPTED } }
  return { status: "completed", result: { resultType: "complete", ...resultOf(job) } }
}

const taskOf = (job: Job) => ({ ...taskFields(job), ttlMs: ttlOf(job), pollIntervalMs: POLL_MILLIS, ...outcomeOf(job) })

export const callMethod = method(Schema.Struct(callFields), ({ name, arguments: args, _meta }, client: Client) =>
  Effect.gen(function* () {
    const tool = yield* offeredTool(name)
    // A view cannot follow a task.
    const isTask = tool.isJob === true && hasTasks(client) && !isFromView(_meta)
    const state = yield* stateOfCall({ name, args }, client.requestState())
    const round = hasForms(client) ? yield* roundOf(state, client.inputResponses) : FORMLESS_ROUND
    const call = {
      tool,
      args,
      forms: round.forms,
      progress: isTask ? NO_PROGRESS : progressTo(client.notify, _meta?.progressToken),
      isViewed: isFromView(_meta) || (tool.view !== undefined && hasApps(client))
    }
    if (!isTask) return yield* Effect.zipWith(callNow(call), round.question, (result, question) => question ?? result)
    return yield* Effect.gen(function* () {
      const prepared = yield* prepareJob(call)
      return (yield* round.question) ?? { resultType: "task", ...taskOf(yield* startJob(call, prepared)) }
    }).pipe(Effect.catchAll((error) => Effect.succeed(callResult(failureResult(error)))))
  })
)

const taskMethod = (act: (jobs: Jobs, crmId: string, taskId: string) => Answering) =>
  method(TaskParams, ({ taskId }, client: Client) =>
    Effect.gen(function* () {
      if (hasTasks(client)) return yield* act(yield* Jobs, (yield* Caller).crmId, taskId)
      return yield* new RpcError({
        code: ProtocolErrorCode.MissingRequiredClientCapability,
        message: `This needs the extension ${TASKS_EXTENSION_ID}.`,
        data: { requiredCapabilities: { extensions: { [TASKS_EXTENSION_ID]: {} } } }
      })
    })
  )

export const TASK_METHODS = {
  "tasks/get": taskMethod((jobs, crmId, id) => Effect.map(jobs.get(crmId, id), taskOf)),
  "tasks/cancel": taskMethod((jobs, crmId, id) =>
    Effect.flatMap(Caller, ({ isReadOnly }) => Effect.as(jobs.cancel(crmId, id, isReadOnly), {}))
  ),
  // A job has asked all that it needs before it starts, so there is never an input to take.
  "tasks/update": taskMethod((jobs, crmId, id) => Effect.as(jobs.get(crmId, id), {}))
}

export const METHODS = new Map<string, Method<Client>>(
  Object.entries({ "tools/list": listTools(listingOf), "tools/call": callMethod, ...LIBRARY_METHODS })
)
