import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Layer from "effect/Layer"
import * as Runtime from "effect/Runtime"
import * as Scope from "effect/Scope"
import { Cancelled } from "../../../domain/errors.ts"
import { Copies } from "../../copies.ts"
import { makeCopies } from "./copies.ts"
import { InPassing, type OpenCrm, type SessionError, type UseCrm } from "./sessions.ts"

export type CrmLayer = Layer.Layer<OpenCrm, SessionError>

interface Entry {
  readonly opening: Fiber.RuntimeFiber<Context.Context<OpenCrm>, SessionError>
  readonly resources: Scope.CloseableScope
  readonly users: Set<Fiber.RuntimeFiber<unknown, unknown>>
  lastUsedAt: number
  /** It has only been used in passing. */
  isPassedBy: boolean
}

/** Enough that a message finds open the CRM that has just planned it. Each takes about 2 MB. */
const MOST_PASSED_BY = 16

const closedUnderWork = () =>
  new Cancelled({ message: "The CRM was closed before this finished, and nothing was changed." })

/**
 * The CRMs that are open, each in a scope of its own. RcMap would remember a failed opening, and could not close a CRM
 * that is in use.
 */
export const makeCrmPool = Effect.fnUntraced(function* (layerFor: (crmId: string, openCount: number) => CrmLayer) {
  // A CRM outlives the request that opens it, so it must not inherit that request's context.
  const fork = Runtime.runFork(yield* Effect.runtime())
  const clock = yield* Effect.clock
  const copiesOf = yield* makeCopies
  const entries = new Map<string, Entry>()

  const shut = (crmId: string, entry: Entry) =>
    Effect.suspend(() => {
      if (entries.get(crmId) === entry) entries.delete(crmId)
      return Effect.zipRight(
        Fiber.interruptAll([entry.opening, ...entry.users]),
        Scope.close(entry.resources, Exit.void)
      )
    }).pipe(Effect.uninterruptible)

  const close = (crmId: string) =>
    Effect.suspend(() => {
      const entry = entries.get(crmId)
      return entry ? shut(crmId, entry) : Effect.void
    })

  const open = (crmId: string, resources: Scope.CloseableScope) => {
    const build = Effect.map(
      Layer.buildWithScope(layerFor(crmId, entries.size), resources),
      Context.add(Copies, copiesOf(crmId))
    )
    const opening = fork(Effect.onError(build, () => Scope.close(resources, Exit.void)))
    const entry: Entry = { opening, resources, users: new Set(), lastUsedAt: Infinity, isPassedBy: true }
    entries.set(crmId, entry)
    opening.addObserver((exit) => {
      if (Exit.isFailure(exit) && entries.get(crmId) === entry) entries.delete(crmId)
    })
    return entry
  }

  const closeAll = (isDone: (entry: Entry) => boolean) =>
    Effect.suspend(() =>
      Effect.forEach(
        [...entries],
        ([crmId, entry]) => Effect.suspend(() => (isDone(entry) ? shut(crmId, entry) : Effect.void)),
        { discard: true }
      )
    )

  const closePassedBy = Effect.suspend(() => {
    const isSpare = ({ isPassedBy, users, lastUsedAt }: Entry) =>
      isPassedBy && users.size === 0 && lastUsedAt !== Infinity
    const oldest = new Set([...entries.values()].filter(isSpare).slice(0, -MOST_PASSED_BY))
    return oldest.size === 0 ? Effect.void : closeAll((entry) => oldest.has(entry) && isSpare(entry))
  })

  const use: UseCrm = (crmId, work) =>
    Effect.uninterruptibleMask((restore) =>
      Effect.gen(function* () {
        const isInPassing = yield* InPassing
        if (isInPassing && !entries.has(crmId)) yield* closePassedBy
        const entry =
          entries.get(crmId) ??
          (yield* Effect.map(Scope.make(), (resources) => entries.get(crmId) ?? open(crmId, resources)))
        entry.isPassedBy &&= isInPassing
        // Nothing closes it as idle before its user is counted.
        entry.lastUsedAt = Infinity
        const opened = entry.opening.unsafePoll() ?? Effect.flatten(Fiber.await(entry.opening))
        const user = yield* Effect.fork(
          Effect.interruptible(Effect.flatMap(opened, (crm) => Effect.provide(work, crm)))
        )
        entry.users.add(user)
        user.addObserver(() => {
          entry.users.delete(user)
          entry.lastUsedAt = clock.unsafeCurrentTimeMillis()
        })
        const exit = yield* Effect.onInterrupt(restore(Fiber.await(user)), () => Fiber.interrupt(user))
        return yield* Exit.isFailure(exit) && Cause.isInterruptedOnly(exit.cause) ? closedUnderWork() : exit
      })
    )

  yield* Effect.addFinalizer(() => closeAll(() => true))

  return {
    use,
    close,
    copiesOf,
    closeIdle: (idleMillis: number) =>
      Effect.flatMap(Clock.currentTimeMillis, (now) =>
        closeAll(({ users, lastUsedAt }) => users.size === 0 && now - lastUsedAt >= idleMillis)
      )
  }
})
