import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { type Document, ENTITY_TYPES, type EntityType } from "../../../domain/search/documents.ts"
import { documentReader } from "./reading.ts"

/** A record that matched. */
export interface Hit {
  readonly entity_type: EntityType
  readonly id: string
}

/** Reads the records behind a page's hits, in a statement for each type, and gives a way to pick them out. */
export const hitReader = Effect.map(documentReader, ({ read, inPortions }) =>
  Effect.fnUntraced(function* (everyHit: ReadonlyArray<Hit>) {
    const byType = Arr.groupBy(everyHit, (hit) => hit.entity_type)
    const chunks = yield* Effect.forEach(
      ENTITY_TYPES.filter((type) => type in byType),
      (type) => inPortions(type, byType[type]?.map(({ id }) => id) ?? [], (ids) => read(type, ids))
    )
    const keyOf = ({ entity_type, id }: Pick<Document, "entity_type" | "id">) => `${entity_type} ${id}`
    const documents = new Map(chunks.flat(2).map((document) => [keyOf(document), document]))
    return (hits: ReadonlyArray<Hit>) => [...new Set(hits.map(keyOf))].flatMap((key) => documents.get(key) ?? [])
  })
)
