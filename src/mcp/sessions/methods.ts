/** The methods of the revisions that have sessions. */
import { LoggingLevelSchema } from "@modelcontextprotocol/sdk/types.js"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Cancelled, type StorageError } from "../../domain/errors.ts"
import { type Form, type FormAsker, formDeclined, NO_FORMS } from "../../services/forms.ts"
import type { Job } from "../../services/system/jobs/job-runner.ts"
import { Jobs } from "../../services/system/jobs/jobs.ts"
import { listingOf } from "../../tools/catalog.ts"
import { Caller } from "../../tools/framework/caller.ts"
import { elicitation, Elicited, hasRichForms } from "../elicitation.ts"
import { LIBRARY_METHODS } from "../library.ts"
import { ListParams, method, type Method } from "../method.ts"
import { type Notify, progressTo } from "../progress.ts"
import { invalidParams, relatedTask } from "../rpc.ts"
import { POLL_MILLIS, resultOf, taskFields, TaskParams, ttlOf } from "../tasks.ts"
import { callFields, callNow, isFromView, listTools, offeredTool, prepareJob, startJob } from "../tool-calls.ts"

export type SetLogLevel = (level: string) => Effect.Effect<void, StorageError>

export interface Client {
  readonly protocolVersion: string
  readonly hasForms: boolean
  readonly hasApps: boolean
  /** On the way to the request's answer. */
  readonly notify: Notify
  /** On the session's event stream, for when the request has been answered. */
  readonly notifyLater: Notify
  readonly setLogLevel: SetLogLevel
  readonly request: (request: ReturnType<typeof elicitation>, signal: AbortSignal) => Promise<unknown>
}

const formsOf = ({ hasForms, protocolVersion, request }: Client): FormAsker => {
  if (!hasForms) return NO_FORMS
  const isRich = hasRichForms(protocolVersion)
  const show = (form: Form) =>
    Effect.tryPromise((signal) => request(elicitation(form, isRich), signal)).pipe(
      Effect.flatMap(Schema.decodeUnknown(Elicited)),
      Effect.mapError(
        () =>
          new Cancelled({ message: "The form got no usable answer, so nothing was changed. Ask the user in words." })
      ),
      Effect.flatMap(({ action, content }) => (action === "accept" ? Effect.succeed(content) : formDeclined()))
    )
  return { ...NO_FORMS, isSupported: true, hasMultiSelect: isRich, ask: Effect.forEach(show) }
}

const STATUSES = {
  working: "working",
  completed: "completed",
  refused: "failed",
  interrupted: "failed",
  cancelled: "cancelled"
}

const taskOf = (job: Job) => ({
  ...taskFields(job),
  status: STATUSES[job.status],
  ttl: ttlOf(job),
  pollInterval: POLL_MILLIS
})

const TaskRequest = Schema.Struct({ ttl: Schema.optionalWith(Schema.NonNegative, { nullable: true }) })

const callMethod = method(
  Schema.Struct({ ...callFields, task: Schema.optional(TaskRequest) }),
  ({ name, arguments: args, task, _meta }, client: Client) =>
    Effect.gen(function* () {
      const tool = yield* offeredTool(name)
      const isTask = task !== undefined && tool.isJob === true
      const progress = progressTo(isTask ? client.notifyLater : client.notify, _meta?.progressToken)
      const isViewed = isFromView(_meta) || (tool.view !== undefined && client.hasApps)
      const call = { tool, args, forms: formsOf(client), progress, isViewed }
      return isTask ? { task: taskOf(yield* startJob(call, yield* prepareJob(call), task.ttl)) } : yield* callNow(call)
    })
)

const TASK_METHODS = {
  "tasks/list": method(
    ListParams,
    Effect.fnUntraced(function* () {
      return { tasks: (yield* (yield* Jobs).list((yield* Caller).crmId)).map(taskOf) }
    })
  ),
  "tasks/get": method(TaskParams, ({ taskId }) =>
    Effect.gen(function* () {
      return taskOf(yield* (yield* Jobs).get((yield* Caller).crmId, taskId))
    })
  ),
  "tasks/result": method(TaskParams, ({ taskId }) =>
    Effect.gen(function* () {
      const job = yield* (yield* Jobs).await((yield* Caller).crmId, taskId)
      return { ...resultOf(job), _meta: relatedTask(taskId) }
    })
  ),
  "tasks/cancel": method(TaskParams, ({ taskId }) =>
    Effect.gen(function* () {
      const { crmId, isReadOnly } = yield* Caller
      const jobs = yield* Jobs
      const wasWorking = (yield* jobs.get(crmId, taskId)).status === "working"
      const task = taskOf(yield* jobs.cancel(crmId, taskId, isReadOnly))
      if (wasWorking && task.status === "cancelled") return task
      return yield* invalidParams(`The task cannot be cancelled: it is already ${task.status}.`)
    })
  )
}

const setLevelMethod = method(
  Schema.Struct({ level: Schema.Literal(...LoggingLevelSchema.options) }),
  ({ level }, client: Client) => Effect.as(client.setLogLevel(level), {})
)

export const METHODS = new Map<string, Method<Client>>(
  Object.entries({
    "tools/list": listTools((tool) => ({
      ...listingOf(tool),
      ...(tool.isJob && { execution: { taskSupport: "optional" } })
    })),
    "tools/call": callMethod,
    "logging/setLevel": setLevelMethod,
    ...TASK_METHODS,
    ...LIBRARY_METHODS
  })
)
