import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Exit from "effect/Exit"
import * as FiberSet from "effect/FiberSet"
import * as Layer from "effect/Layer"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import type { MobError } from "../domain/errors.ts"
import { logDefect } from "../services/defects.ts"
import type { Downloads } from "../services/downloads.ts"
import { accessEnded, CurrentPass, LOCAL_PASS, type Pass, tieTo } from "../services/pass.ts"
import type { Jobs } from "../services/system/jobs/jobs.ts"
import type { RateLimits } from "../services/system/rate-limits.ts"
import type { Seals } from "../services/system/seals.ts"
import { Sessions } from "../services/system/sessions/sessions.ts"
import { Caller } from "../tools/framework/caller.ts"
import { Visibility } from "../tools/visibility.ts"
import { ToolJobs } from "./job-orders.ts"
import { INTERNAL_ERROR, INVALID_PARAMS, invalidParams, METHOD_NOT_FOUND, RpcError, SERVER_ERROR } from "./rpc.ts"

/** Only a caller over HTTP has a pass. */
export type Who = Context.Tag.Service<Caller> & { readonly pass?: Pass }

type Services = Sessions | RateLimits | Downloads | Jobs | Seals | Visibility

/** What the methods need, beyond a mode's services. */
export const MethodServices = Layer.merge(Visibility.Default, ToolJobs)

export type Result = Record<string, unknown>

export type Answering = Effect.Effect<Result, RpcError | MobError, Services | Caller>

/** A JSON-RPC method. `Client` is what an era lets a method do with the client that called it. */
export type Method<Client = unknown> = (params: unknown, client: Client) => Answering

export const method = <A, I, Client = unknown>(
  params: Schema.Schema<A, I>,
  handler: (params: A, client: Client) => Answering
): Method<Client> => {
  const decode = Schema.decodeUnknownEither(params)
  return (given, client) =>
    Either.match(decode(given ?? {}), {
      onRight: (decoded) => handler(decoded, client),
      onLeft: (error) => {
        const [issue] = ParseResult.ArrayFormatter.formatErrorSync(error)
        const problem = issue?._tag === "Missing" ? "is missing" : "is not valid"
        return invalidParams(`${["params", ...(issue?.path ?? [])].join(".")} ${problem}.`)
      }
    })
}

/** Gives work the caller's CRM. */
export const inCrm = <A, E, R>(work: Effect.Effect<A, E, R>) =>
  Effect.flatMap(Caller, ({ crmId }) => Effect.flatMap(Sessions, ({ use }) => use(crmId, work)))

/** Every list is one page, so Mob has given no cursor. Some clients send an empty one for the first page. */
export const ListParams = Schema.Struct({ cursor: Schema.optional(Schema.Literal("", null)) })

export const methodNotFound: Method = () => new RpcError({ code: METHOD_NOT_FOUND, message: "Method not found" })

const asRpcError = (error: RpcError | MobError) => {
  if (error._tag === "RpcError") return error
  const code = ["invalid_input", "not_found", "ambiguous_contact"].includes(error.code) ? INVALID_PARAMS : SERVER_ERROR
  const data = { code: error.code, candidates: "candidates" in error ? error.candidates : undefined }
  return new RpcError({ code, message: error.message, data })
}

const internalError = (defect: unknown) =>
  Effect.flatMap(
    logDefect(Cause.die(defect)),
    (reference) =>
      new RpcError({ code: INTERNAL_ERROR, message: `Mob failed. The log has the reference ${reference}.` })
  )

/** Gives an SDK's handler the promise that it wants. Aborting `signal`, or closing the scope, interrupts the work. */
export type RunMethod = (answering: Answering, who: Who, signal: AbortSignal) => Promise<Result>

const failureOf = (cause: Cause.Cause<RpcError>, hasPassEnded: boolean) => {
  if (Cause.isFailType(cause)) return cause.error
  return hasPassEnded
    ? asRpcError(accessEnded())
    : new RpcError({ code: INTERNAL_ERROR, message: "The request was stopped." })
}

export const makeRunMethod = Effect.map(
  FiberSet.makeRuntime<Services>(),
  (fork): RunMethod =>
    (answering, who, signal) =>
      new Promise((resolve, reject) => {
        signal.throwIfAborted()
        const { pass = LOCAL_PASS } = who
        const fiber = fork(
          answering.pipe(
            Effect.provide(Context.add(Context.make(Caller, who), CurrentPass, pass)),
            Effect.mapError(asRpcError),
            Effect.catchAllDefect(internalError),
            Effect.interruptible
          )
        )
        const hasPassEnded = tieTo(pass, fiber)
        signal.onabort = () => fiber.unsafeInterruptAsFork(fiber.id())
        fiber.addObserver((exit) =>
          Exit.isSuccess(exit) ? resolve(exit.value) : reject(failureOf(exit.cause, hasPassEnded()))
        )
      })
)
