import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { mkdtemp } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { instantOf } from "../domain/dates/zones.ts"
import { LimitExceeded } from "../domain/errors.ts"
import type { ExportFile } from "./crm/export/exporter.ts"
import { writePrivateFile } from "./private-file.ts"
import { Shelf } from "./shelf.ts"
import { hashOf, newSecret } from "./system/secrets.ts"

const LIFE_MILLIS = 15 * 60_000

const Label = Schema.parseJson(
  Schema.Struct({ name: Schema.String, contentType: Schema.String, byteLength: Schema.Number })
)

export const downloadPath = (secret: string) => `/download/${secret}` as const

/** Exports too large for a tool's result, offered for a short while without a token. */
export class Downloads extends Effect.Service<Downloads>()("Downloads", {
  effect: Effect.gen(function* () {
    const files = (yield* Shelf).compartment({ use: "download", lifeMillis: LIFE_MILLIS, mostForCrm: 10 })

    return {
      /** A link to the file. A CRM's oldest link makes way when it has too many. */
      offer: Effect.fnUntraced(function* (crmId: string, baseUrl: string, file: ExportFile) {
        const secret = newSecret()
        const expiresAt = (yield* Clock.currentTimeMillis) + LIFE_MILLIS
        yield* files.put(hashOf(secret), { crmId, label: Schema.encodeSync(Label)(file), bytes: file.packed })
        return { download_url: baseUrl + downloadPath(secret), expires_at: instantOf(expiresAt) }
      }),

      /** For a caller on this machine, who has no server to fetch from. The file is theirs to move or delete. */
      save: (file: ExportFile) =>
        Effect.tryPromise(() => mkdtemp(join(tmpdir(), "mob-export-"))).pipe(
          Effect.map((folder) => ({ path: join(folder, file.name) })),
          Effect.tap(({ path }) => writePrivateFile(path, file)),
          Effect.mapError(
            () =>
              new LimitExceeded({
                message:
                  "The export is too large for a result, and the temporary folder cannot take it. Run mob export instead."
              })
          )
        ),

      find: Effect.fnUntraced(function* (secret: string) {
        const found = yield* files.find(hashOf(secret))
        if (found === undefined) return undefined
        const file: ExportFile = { ...Schema.decodeSync(Label)(found.label), packed: found.bytes }
        return { file, pass: found.pass }
      })
    }
  })
}) {}
