/** A tool call as a job's order, and the carrying out of one. */
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import { InvalidInput, type MobError } from "../domain/errors.ts"
import { Downloads } from "../services/downloads.ts"
import type { BeforeCommit, JobWork } from "../services/system/jobs/job-runner.ts"
import { Jobs } from "../services/system/jobs/jobs.ts"
import { Sessions } from "../services/system/sessions/sessions.ts"
import { toolNamed } from "../tools/catalog.ts"
import { asResult, execute, failureResult } from "../tools/framework/call.ts"
import { Caller } from "../tools/framework/caller.ts"
import type { PreparedCall } from "../tools/framework/prepare.ts"
import { logged } from "./call-log.ts"

const Call = Schema.Struct({
  tool: Schema.String,
  action: Schema.optional(Schema.String),
  label: Schema.String,
  args: Schema.Record({ key: Schema.String, value: Schema.Unknown }),
  caller: Schema.Struct({
    crmId: Schema.String,
    isReadOnly: Schema.Boolean,
    app: Schema.Struct({ id: Schema.String, name: Schema.String }),
    baseUrl: Schema.optional(Schema.String)
  })
})

/** A call that was refused beforehand is a job too, since the client is expecting one. */
const Order = Schema.parseJson(Schema.Union(Call, Schema.Struct({ refusal: Schema.String })))

export const orderFor = (prepared: Either.Either<PreparedCall, MobError>, caller: Caller["Type"]): string =>
  Schema.encodeSync(Order)(
    Either.match(prepared, {
      onLeft: (error) => ({ refusal: failureResult(error).text }),
      onRight: ({ tool, operation, label, args }) => {
        const action = [...tool.operations].find(([, other]) => other === operation)?.[0]
        return { tool: tool.name, action, label, args, caller }
      }
    })
  )

const otherVersion = () =>
  new InvalidInput({ message: "Another version of Mob started this task, and nothing was changed. Try again." })

const cutsShort = (error: MobError) =>
  error._tag === "Cancelled" ||
  (error._tag === "StorageError" && ["unreachable", "unconfirmed", "unwritable", "locked"].includes(error.reason))

const carryOut = Effect.fnUntraced(function* (text: string, beforeCommit: BeforeCommit) {
  const order = Either.getOrUndefined(Schema.decodeEither(Order)(text))
  if (order && "refusal" in order) return { isError: true, text: order.refusal }
  const tool = order && toolNamed(order.tool)
  const operation = tool?.operations.get(order?.action)
  if (!order || !tool || !operation) return yield* asResult(otherVersion())
  const { caller, label, args } = order
  const call = (yield* Sessions).use(caller.crmId, execute({ tool, operation, label, args }, beforeCommit))
  let wasCutShort = false
  const noting = Effect.tapError(call, (error) => Effect.sync(() => (wasCutShort = cutsShort(error))))
  return { ...(yield* logged(tool, Effect.provideService(noting, Caller, caller))), wasCutShort }
})

/** The jobs that tools start. */
export const ToolJobs = Layer.unwrapEffect(
  Effect.map(Effect.all([Sessions, Downloads]), ([sessions, downloads]) => {
    const work: JobWork = (order, beforeCommit) =>
      carryOut(order, beforeCommit).pipe(
        Effect.provideService(Sessions, sessions),
        Effect.provideService(Downloads, downloads)
      )
    return Jobs.Default(work)
  })
)
