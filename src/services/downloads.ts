import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import { mkdtemp } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { instantOf } from "../domain/dates/zones.ts"
import { LimitExceeded } from "../domain/errors.ts"
import { Copies } from "./copies.ts"
import type { ExportFile } from "./crm/export/exporter.ts"
import { lifeOn, type Pass } from "./pass.ts"
import { writePrivateFile } from "./private-file.ts"
import { hashOf, newSecret } from "./system/secrets.ts"

const LIFE_MILLIS = 15 * 60_000
const MOST_FOR_A_CRM = 10

interface Download {
  readonly crmId: string
  readonly file: ExportFile
  readonly expiresAt: number
  readonly pass: Pass
}

export const downloadPath = (secret: string) => `/download/${secret}` as const

/** Exports too large for a tool's result, offered for a short while without a token. One serves the whole process. */
export class Downloads extends Effect.Service<Downloads>()("Downloads", {
  scoped: Effect.gen(function* () {
    const downloads = new Map<string, Download>()
    const timers = yield* FiberMap.make<string>()
    const runTimer = yield* FiberMap.runtime(timers)<never>()

    return {
      /** A link to the file. A CRM's oldest link makes way when it has too many. */
      offer: Effect.fnUntraced(function* (crmId: string, baseUrl: string, file: ExportFile) {
        const surplus = [...downloads].filter(([, download]) => download.crmId === crmId).slice(0, 1 - MOST_FOR_A_CRM)
        for (const [key] of surplus) downloads.delete(key)
        const secret = newSecret()
        const key = hashOf(secret)
        const pass = yield* (yield* Copies).pass
        const expiresAt = (yield* Clock.currentTimeMillis) + LIFE_MILLIS
        downloads.set(key, { crmId, file, expiresAt, pass })
        runTimer(
          key,
          Effect.map(lifeOn(pass, LIFE_MILLIS), () => downloads.delete(key))
        )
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
        const download = downloads.get(hashOf(secret))
        const now = yield* Clock.currentTimeMillis
        return download && now < download.expiresAt && (yield* download.pass.isValid) ? download : undefined
      })
    }
  })
}) {}
