import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import type { Kind } from "../../../domain/schema/kind.ts"
import { giveWay } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { type Conditions, tableOf } from "./table.ts"

const PAGE_SIZE = 250

/** A table's records in the order of their ids, a page at a time, giving way in between. */
export const pagesOf = <A, I, Id extends string>(kind: Kind<A, I, Id>, where: Conditions = []) =>
  Stream.paginateChunkEffect("", (after) =>
    Effect.gen(function* () {
      const { sql } = yield* CrmDatabase
      const table = yield* tableOf(kind)
      if (after !== "") yield* giveWay
      const page = yield* table.select({ where: [...where, sql`r.id > ${after}`], limit: PAGE_SIZE })
      return [
        page.length > 0 ? Chunk.of(page) : Chunk.empty<typeof page>(),
        Option.fromNullable<string | undefined>(page[PAGE_SIZE - 1]?.id)
      ] as const
    })
  )
