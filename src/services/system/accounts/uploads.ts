import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { NotFound } from "../../../domain/errors.ts"
import type { ImportReport } from "../../crm/import/importer.ts"
import { Shelf } from "../../shelf.ts"
import { hashOf, newSecret } from "../secrets.ts"

export interface Upload {
  readonly id: string
  readonly name: string
  readonly bytes: Uint8Array
  /** Takes the place of the bytes once they are imported, so that a form sent twice imports once. */
  readonly report?: ImportReport
}

/** Only `finish` writes one. */
const Report = Schema.declare((value): value is ImportReport => Predicate.isRecord(value))

const Label = Schema.parseJson(Schema.Struct({ name: Schema.String, report: Schema.optional(Report) }))

/** Files that wait between an import's preview and its confirmation. An account has at most one. */
export class Uploads extends Effect.Service<Uploads>()("Uploads", {
  effect: Effect.gen(function* () {
    const files = (yield* Shelf).compartment({ use: "upload", lifeMillis: 30 * 60_000, mostForCrm: 1 })
    const labelOf = Schema.encodeSync(Label)

    const find = Effect.fnUntraced(function* (accountId: string, id: string) {
      const found = yield* files.find(hashOf(id))
      if (found?.crmId !== accountId) {
        return yield* new NotFound({ message: "That file is no longer waiting. Choose it again." })
      }
      const upload: Upload = { id, bytes: found.bytes, ...Schema.decodeSync(Label)(found.label) }
      return upload
    })

    return {
      drop: files.clear,

      hold: Effect.fnUntraced(function* (accountId: string, name: string, bytes: Uint8Array) {
        const upload: Upload = { id: newSecret(), name, bytes }
        yield* files.put(hashOf(upload.id), { crmId: accountId, label: labelOf({ name }), bytes })
        return upload
      }),

      /** By its id, so that a preview in an old tab cannot confirm a newer file. Uses of one file take turns. */
      use: <A, E, R>(accountId: string, id: string, act: (upload: Upload) => Effect.Effect<A, E, R>) =>
        files.exclusively(hashOf(id), Effect.flatMap(find(accountId, id), act)),

      finish: ({ id, name }: Upload, report: ImportReport) => files.empty(hashOf(id), labelOf({ name, report }))
    }
  })
}) {}
