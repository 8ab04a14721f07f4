import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { ENTITY_TYPES, type EntityType } from "../../../domain/search/documents.ts"
import { inChunks } from "../../chunks.ts"
import { documentReader } from "./sources.ts"

/** A record that matched. */
export interface Hit {
  readonly entity_type: EntityType
  readonly id: string
}

/** Reads the records behind a page's hits, in a statement for each type, and gives a way to pick them out. */
export const hitReader = Effect.map(documentReader, (read) =>
  Effect.fnUntraced(function* (everyHit: ReadonlyArray<Hit>) {
    const byType = Arr.groupBy(everyHit, (hit) => hit.entity_type)
    const chunks = yield* Effect.forEach(
      ENTITY_TYPES.filter((type) => type in byType),
      (type) => inChunks(byType[type]?.map(({ id }) => id) ?? [], (ids) => read(type, ids))
    )
    const keyOf = ({ entity_type, id }: Hit) => `${entity_type} ${id}`
    const documents = new Map(chunks.flat(2).map((document) => [keyOf(document), document]))
    return (hits: ReadonlyArray<Hit>) => [...new Set(hits.map(keyOf))].flatMap((key) => documents.get(key) ?? [])
  })
)
