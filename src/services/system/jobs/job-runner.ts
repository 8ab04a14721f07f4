import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { Conflict, type StorageError } from "../../../domain/errors.ts"
import type { CrmDatabase } from "../../database.ts"
import { CurrentPass } from "../../pass.ts"
import type { ProgressUpdate } from "../../progress.ts"
import type { JobStatus, StoredJob } from "./job-store.ts"

export interface Job extends StoredJob {
  readonly progress?: ProgressUpdate
  /** The pass that it runs on, while it does. */
  readonly passId?: string
}

interface WorkDone {
  readonly isError: boolean
  readonly text: string
  /** Its error is not the order's fault, so that another attempt may succeed. */
  readonly wasCutShort?: boolean
}

/** Work that writes runs this as its transaction's last step. From then on, it is too late to stop it. */
export type BeforeCommit = (done: WorkDone) => Effect.Effect<void, never, CrmDatabase>

/** Carries out an order. That is text, so that one process can start a job and another can run it. */
export type JobWork = (order: string, beforeCommit: BeforeCommit) => Effect.Effect<WorkDone>

type Stored<A> = Effect.Effect<A, StorageError>

/** A CRM's jobs run in turn, and a few CRMs' at once. */
export interface Runner {
  /** Stores the job, and has it run on the current pass. It reports to the current `Progress`. */
  readonly submit: (job: Omit<StoredJob, "process_id">, order: string) => Stored<Job>
  /** Adds what the rows do not say. */
  readonly current: (jobs: ReadonlyArray<StoredJob>) => Stored<ReadonlyArray<Job>>
  /** Waits a while for a job that is working, and gives it as it is then, unless it has gone. */
  readonly watch: (job: Job) => Stored<Job | undefined>
  /** The job afterwards: cancelled and rolled back, unless it finished first. */
  readonly cancel: (job: Job) => Effect.Effect<Job, StorageError | Conflict>
}

/** Where jobs run. Only a process that starts it takes any. */
export class JobRunner extends Context.Tag("JobRunner")<
  JobRunner,
  { readonly start: (work: JobWork) => Effect.Effect<Runner, StorageError, Scope.Scope> }
>() {}

export interface Ending {
  readonly status: JobStatus
  readonly result: string | null
}

export const CANCELLED: Ending = { status: "cancelled", result: null }

export const endingOf = Effect.fnUntraced(function* ({ isError, text }: WorkDone) {
  if (isError && !(yield* (yield* CurrentPass).isValid)) return CANCELLED
  const ending: Ending = { status: isError ? "refused" : "completed", result: text }
  return ending
})

export const runsElsewhere = () =>
  new Conflict({ message: "Another Mob process is running this task. Cancel it there." })
