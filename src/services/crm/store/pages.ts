import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import type { Kind } from "../../../domain/schema/kind.ts"
import { CHUNK_ROWS, chunksOf } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { type Conditions, tableOf } from "./table.ts"

/** A table's records in the order of their ids, a statement's worth at a time. */
export const pagesOf = <A, I, Id extends string>(kind: Kind<A, I, Id>, where: Conditions = []) =>
  Stream.unwrap(
    Effect.map(Effect.all([CrmDatabase, tableOf(kind)]), ([{ sql }, table]) =>
      Stream.paginateChunkEffect("", (after) =>
        Effect.map(table.sizes([...where, sql`r.id > ${after}`], CHUNK_ROWS), (rows) => [
          Chunk.fromIterable(chunksOf(rows, ({ bytes }) => bytes)),
          Option.fromNullable(rows[CHUNK_ROWS - 1]?.id)
        ])
      ).pipe(
        Stream.rechunk(1),
        Stream.mapEffect((rows) => table.findAll(rows.map(({ id }) => id)))
      )
    )
  )
