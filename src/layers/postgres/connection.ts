/** One connection of a pool, for one user at a time. Statements run in the order of sending, and need not wait for each other. */
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { hash } from "node:crypto"
import type pg from "pg"
import { codeOf, explained, isFailureOf } from "./failures.ts"

/** The server keeps a prepared statement for as long as its connection lasts. */
const MOST_PREPARED = 400
const MOST_PREPARED_PARAMETERS = 64
/** Bounds the memory that statements take while they wait to be run. */
const MOST_POSTED = 16

const AFTER_A_FAILURE = "25P02"
const OUTDATED_BY_A_MIGRATION = "0A000"

export type Result = pg.QueryResult

export interface Query {
  readonly text: string
  /** Without them, the text may be several statements, and the result is that of the last. */
  readonly parameters?: ReadonlyArray<unknown>
  /** A server that has frozen never closes the connection. */
  readonly patienceMillis?: number
  /** In a read, a refusal to write says nothing about the server. */
  readonly isInRead?: boolean
}

/** Its failures are defects, among them `StorageError`s. */
export interface Connection {
  readonly ask: (query: Query) => Effect.Effect<Result>
  /** Does not wait for the answer. Only for a transaction, whose next `ask` fails if this has. */
  readonly post: (query: Query, onResult?: (result: Result) => void) => Effect.Effect<void>
  /** Whether it is lost, or someone has stopped waiting for an answer. */
  readonly isUnsettled: () => boolean
}

/** PostgreSQL's text cannot hold a NUL. Dropping it could leave a required field empty. */
const withoutNuls = (value: unknown) => (typeof value === "string" ? value.replaceAll("\0", "\ufffd") : value)

const preparedOn = new WeakMap<pg.PoolClient, Map<string, string>>()

const nameFor = (client: pg.PoolClient, { text, parameters }: Query) => {
  if (parameters === undefined || parameters.length > MOST_PREPARED_PARAMETERS) return undefined
  const names = preparedOn.get(client) ?? new Map<string, string>()
  preparedOn.set(client, names)
  if (!names.has(text) && names.size < MOST_PREPARED) names.set(text, hash("sha1", text, "base64url"))
  return names.get(text)
}

export const lease = (client: pg.PoolClient, prepares: boolean) => {
  const state = { awaited: 0, posted: 0, isSpoilt: false }
  /** What has spoilt the open transaction. */
  let failure: Exit.Exit<never> | undefined
  let last: Promise<unknown> = Promise.resolve()

  const answered = (results: Result) => {
    const result = [results].flat().at(-1) ?? results
    if (result.command !== "ROLLBACK") return Exit.succeed(result)
    const cause = failure
    failure = undefined
    return cause ?? Exit.succeed(result)
  }

  const failed = (error: unknown, { isInRead }: Query) => {
    if (failure && codeOf(error) === AFTER_A_FAILURE) return failure
    const defect = explained(error)
    // After a failover, only a new connection finds the server that takes writes.
    const isToStandby = isFailureOf(defect, "unwritable") && !isInRead
    state.isSpoilt ||= isToStandby || isFailureOf(defect, "unreachable") || codeOf(error) === OUTDATED_BY_A_MIGRATION
    return (failure = Exit.die(defect))
  }

  const send = (query: Query): Promise<Exit.Exit<Result>> => {
    const config = {
      name: prepares ? nameFor(client, query) : undefined,
      text: query.text,
      values: query.parameters?.map(withoutNuls),
      query_timeout: query.patienceMillis
    }
    // What is sent in one go leaves in one write, which costs more than anything else about a statement.
    const { stream } = client.connection
    stream.cork()
    process.nextTick(() => stream.uncork())
    return (last = client.query(config).then(answered, (error) => failed(error, query)))
  }

  const ask = (query: Query) =>
    Effect.async<Result>((resume) => {
      state.awaited++
      void send(query).then((exit) => {
        state.awaited--
        resume(exit)
      })
    })

  const post: Connection["post"] = (query, onResult = () => {}) =>
    Effect.suspend(() => {
      if (state.posted >= MOST_POSTED) return Effect.map(ask(query), onResult)
      state.posted++
      void send(query).then((exit) => {
        state.posted--
        if (Exit.isSuccess(exit)) onResult(exit.value)
      })
      return Effect.void
    })

  const isUnsettled = () => state.isSpoilt || state.awaited > 0

  /** One that is unsettled is closed, which also rolls back its transaction. */
  const giveBack = () => {
    if (isUnsettled()) client.connection.stream.destroy()
    else if (state.posted > 0) return void last.then(giveBack)
    client.release(isUnsettled())
  }

  const connection: Connection = { ask, post, isUnsettled }
  return { connection, giveBack }
}
