import type * as Statement from "@effect/sql/Statement"
import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type { StorageError } from "../domain/errors.ts"

export type Transaction = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E | StorageError, R>

/**
 * One database, on either engine. A statement that fails is a defect; a transaction turns the failures that someone can act on (a full
 * disk, a lock, damage) into a `StorageError`.
 */
export interface Database {
  /** Builds statements, which the methods below run. */
  readonly sql: Statement.Constructor
  readonly all: <Row>(statement: Statement.Statement<Row>) => Effect.Effect<ReadonlyArray<Row>>
  readonly first: <Row>(statement: Statement.Statement<Row>) => Effect.Effect<Row | undefined>
  readonly run: <Row>(statement: Statement.Statement<Row>) => Effect.Effect<void>
  /** One row from one statement, which is its own transaction. */
  readonly lookUp: <Row>(statement: Statement.Statement<Row>) => Effect.Effect<Row | undefined, StorageError>
  /** Runs statements that each end in a semicolon and a line break. For migrations. */
  readonly script: (statements: string) => Effect.Effect<void>
  /** A transaction that waits for no other process. If it does write, it may be run again, as a `write`. */
  readonly read: Transaction
  /** A transaction that takes the write lock first. Inside another, either kind is part of that one. */
  readonly write: Transaction
  /** Runs `effect` at most once in a transaction, until `forget`. Outside one, it runs every time. */
  readonly oncePerTransaction: <A>(effect: Effect.Effect<A>) => {
    readonly get: Effect.Effect<A>
    readonly forget: Effect.Effect<void>
  }
  /** Differs after any change, by this process or another. */
  readonly revision: Effect.Effect<string>
  /** Once the open transaction has ended, leaves what it deleted in no file that Mob keeps itself. */
  readonly scrub: Effect.Effect<void>
}

/** For reads that need nothing of each other, and so can share one trip to a database server. */
export const TOGETHER = { concurrency: "unbounded" } as const

/** One account's or guest's records. */
export class CrmDatabase extends Context.Tag("CrmDatabase")<CrmDatabase, Database>() {}

/** Accounts, grants and sessions. */
export class SystemDatabase extends Context.Tag("SystemDatabase")<SystemDatabase, Database>() {}
