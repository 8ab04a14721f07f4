import type { Fragment } from "@effect/sql/Statement"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import * as Record from "effect/Record"
import { instantOf } from "../../../domain/dates/zones.ts"
import { newId } from "../../../domain/schema/ids.ts"
import type { Kind, Shown, Stored } from "../../../domain/schema/kind.ts"
import { inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { type Edit, Journal } from "./journal.ts"
import { layoutOf, type Row } from "./rows.ts"

/** SQL about the table `r`. Absent and false conditions are left out, so a filter can be written `wanted && sql…`. */
export type Conditions = ReadonlyArray<Fragment | string | undefined | false>

export interface Query {
  /** The columns to read, which must include all that are required. The other fields come back empty. */
  readonly columns?: string
  readonly where?: Conditions
  readonly orderBy?: Fragment | string
  readonly limit?: number
  readonly offset?: number
}

const IDS_AT_ONCE = 10_000

/**
 * The rows of one kind of record, the trash included. Every write to a record goes through here and into the journal,
 * which is what keeps the history, the indexes and the automatic reminders true.
 */
export const tableOf = <A, I, Id extends string>(kind: Kind<A, I, Id>) =>
  Effect.gen(function* () {
    const { sql, all, first, run } = yield* CrmDatabase
    const journal = yield* Journal
    const layout = layoutOf(kind)
    const table = sql.literal(kind.table)
    const { link } = kind

    const whereOf = (conditions: Conditions = []) => sql.and(conditions.flatMap((condition) => condition || []))

    const select = ({ columns = layout.selectList, where, orderBy = "r.id", limit, offset = 0 }: Query) =>
      Effect.map(
        all(sql<Row>`
          SELECT ${sql.literal(columns)} FROM ${table} r WHERE ${whereOf(where)}
          ORDER BY ${typeof orderBy === "string" ? sql.literal(orderBy) : orderBy}
          ${limit === undefined ? sql.literal("") : sql`LIMIT ${limit} OFFSET ${offset}`}`),
        (rows) => rows.map(layout.fromRow)
      )

    const withIds = (ids: ReadonlyArray<string>) => select({ where: [sql`r.id IN ${sql.in(ids)}`] })

    /** The ids of the first records that fit, each with about how much text it has. */
    const sizes = (where: Conditions, limit: number) =>
      all(sql<{ id: string; bytes: number }>`
        SELECT r.id, ${sql.literal(layout.bytes)} AS bytes FROM ${table} r WHERE ${whereOf(where)} ORDER BY r.id LIMIT ${limit}`)

    /** Works through the records that fit, however many, reading a statement's worth of text at a time. */
    const inPortions = Effect.fnUntraced(function* <E, R>(
      where: Conditions,
      work: (records: Array<Shown<A, Id>>) => Effect.Effect<void, E, R>
    ) {
      for (let after: string | undefined = ""; after !== undefined;) {
        const rows: ReadonlyArray<{ id: string; bytes: number }> = yield* sizes(
          [...where, sql`r.id > ${after}`],
          IDS_AT_ONCE
        )
        yield* inChunks(
          rows,
          (chunk) => Effect.flatMap(withIds(chunk.map(({ id }) => id)), work),
          ({ bytes }) => bytes
        )
        after = rows[IDS_AT_ONCE - 1]?.id
      }
    })

    const editOf = (action: Edit["action"], record: Stored<A, Id>) => ({
      kind: kind.name,
      id: record.id,
      action,
      contactIds: layout.contactIdsOf(record)
    })

    const insertLinks = (records: ReadonlyArray<Stored<A, Id>>) => {
      if (!link) return Effect.void
      const rows = records.flatMap((owner) =>
        layout
          .linkedIds(owner)
          .map((id, position) => ({ [link.ownColumn]: owner.id, [link.otherColumn]: id, position }))
      )
      return inChunks(rows, (chunk) => run(sql`INSERT INTO ${sql(link.table)} ${sql.insert(chunk)}`))
    }

    const insertAs = (action: "create" | "revive") => (records: ReadonlyArray<Stored<A, Id>>) =>
      Effect.asVoid(
        inChunks(records, (chunk) =>
          Effect.all([
            run(sql`INSERT INTO ${table} ${sql.insert(chunk.map(layout.toRow))}`),
            insertLinks(chunk),
            journal.record(chunk.map((record) => editOf(action, record)))
          ])
        )
      )

    return {
      layout,
      whereOf,
      select,
      sizes,
      inPortions,
      find: (id: string) => Effect.map(select({ where: [sql`r.id = ${id}`] }), ([found]) => found),
      findAll: (ids: Iterable<string>) => Effect.map(inChunks(ids, withIds), (chunks) => chunks.flat()),
      count: (where: Conditions) =>
        Effect.map(
          first(sql<{ total: number }>`SELECT count(*) AS total FROM ${table} r WHERE ${whereOf(where)}`),
          (row) => row?.total ?? 0
        ),

      /** A whole new record, not yet stored. */
      draft: (values: I) =>
        Effect.map(Clock.currentTimeMillis, (millis) => {
          const now = instantOf(millis)
          return kind.validate({ id: newId(millis), created_at: now, updated_at: now, ...values })
        }),
      /** Stores whole records as they are, ids and stamps included. */
      insertAll: insertAs("create"),

      /** The same for records that were purged. */
      revive: insertAs("revive"),

      /** Writes the fields that differ, and stamps the record if any does. */
      save: Effect.fnUntraced(function* (before: Stored<A, Id>, changes: object) {
        const after = kind.validate({ ...before, ...changes })
        const oldRow = layout.toRow(before)
        const cells = Record.filter(layout.toRow(after), (cell, column) => cell !== oldRow[column])
        const isRelinked = layout.linkedIds(before).join() !== layout.linkedIds(after).join()
        if (Record.isEmptyRecord(cells) && !isRelinked) return
        const updated_at = instantOf(yield* Clock.currentTimeMillis)
        yield* run(sql`UPDATE ${table} SET ${sql.update({ ...cells, updated_at })} WHERE id = ${before.id}`)
        if (link && isRelinked) {
          yield* run(sql`DELETE FROM ${sql(link.table)} WHERE ${sql(link.ownColumn)} = ${before.id}`)
          yield* insertLinks([after])
        }
        const contactIds = [...new Set([before, after].flatMap(layout.contactIdsOf))]
        yield* journal.record([{ ...editOf("update", after), contactIds, before, after }])
      }),

      /** Removes records for good. */
      purge: (records: ReadonlyArray<Stored<A, Id>>) =>
        Effect.asVoid(
          inChunks(records, (chunk) =>
            Effect.zipRight(
              run(sql`DELETE FROM ${table} WHERE id IN ${sql.in(chunk.map(({ id }) => id))}`),
              journal.record(chunk.map((before) => ({ ...editOf("purge", before), before })))
            )
          )
        )
    }
  })
