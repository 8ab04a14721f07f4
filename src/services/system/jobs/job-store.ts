import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { StorageError } from "../../../domain/errors.ts"
import { SystemDatabase } from "../../database.ts"

const MOST_KEPT = 200

export const LONGEST_KEPT_MILLIS = 24 * 3_600_000

/** In place of a process id, for a job that any worker may take. */
export const NO_PROCESS = 0

/** A `refused` job ran and gave an error as its result. An `interrupted` one was cut short by Mob stopping. */
export type JobStatus = "working" | "completed" | "refused" | "cancelled" | "interrupted"

export interface StoredJob {
  readonly id: string
  readonly crm_id: string
  readonly status: JobStatus
  /** Of the process that runs it, since several may share a data folder. */
  readonly process_id: number
  readonly created_at: number
  readonly updated_at: number
  readonly expires_at: number
  readonly result: string | null
}

type Stored<A> = Effect.Effect<A, StorageError>

export class JobStore extends Context.Tag("JobStore")<
  JobStore,
  {
    /** The CRM's oldest finished jobs make room for it. */
    readonly add: (job: StoredJob) => Stored<void>
    readonly finish: (job: StoredJob) => Stored<void>
    readonly find: (crmId: string, id: string) => Stored<StoredJob | undefined>
    /** Newest first, without their results. */
    readonly list: (crmId: string) => Stored<ReadonlyArray<StoredJob>>
    readonly removeAllOf: (crmId: string) => Stored<void>
    /** One that is still working gets another day. */
    readonly removeExpired: (now: number) => Stored<void>
  }
>() {}

export const SqlJobStore = Layer.effect(
  JobStore,
  Effect.map(SystemDatabase, ({ sql, lookUp, all, first, run, read, write }) => {
    const columns = sql.literal("id, crm_id, status, process_id, created_at, updated_at, expires_at")
    return JobStore.of({
      add: Effect.fnUntraced(function* (job) {
        // Naming the account lets its jobs go with it, whichever process deletes it. A guest has none.
        const account = yield* first(sql<{ id: string }>`SELECT id FROM accounts WHERE id = ${job.crm_id}`)
        yield* run(sql`INSERT INTO jobs ${sql.insert({ ...job, account_id: account?.id ?? null })}`)
        yield* run(sql`
          DELETE FROM jobs WHERE crm_id = ${job.crm_id} AND status <> 'working' AND id <= (
            SELECT id FROM jobs WHERE crm_id = ${job.crm_id} ORDER BY id DESC LIMIT 1 OFFSET ${MOST_KEPT})`)
      }, write),
      finish: ({ id, status, updated_at, result }) =>
        write(run(sql`UPDATE jobs SET ${sql.update({ status, updated_at, result })} WHERE id = ${id}`)),
      find: (crmId, id) =>
        lookUp(sql<StoredJob>`SELECT ${columns}, result FROM jobs WHERE id = ${id} AND crm_id = ${crmId}`),
      list: (crmId) =>
        read(all(sql<StoredJob>`SELECT ${columns}, NULL AS result FROM jobs WHERE crm_id = ${crmId} ORDER BY id DESC`)),
      removeAllOf: (crmId) => write(run(sql`DELETE FROM jobs WHERE crm_id = ${crmId}`)),
      removeExpired: (now) =>
        write(
          run(sql`
        DELETE FROM jobs WHERE expires_at <= ${now} AND (status <> 'working' OR expires_at <= ${now - LONGEST_KEPT_MILLIS})`)
        )
    })
  })
)
