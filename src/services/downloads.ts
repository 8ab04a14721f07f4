import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import { mkdtemp } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { instantOf } from "../domain/dates/zones.ts"
import { LimitExceeded } from "../domain/errors.ts"
import type { ExportFile } from "./crm/export/exporter.ts"
import { CurrentPass, type Pass } from "./pass.ts"
import { writePrivateFile } from "./private-file.ts"
import { hashOf, newSecret } from "./system/secrets.ts"

const LIFE_MILLIS = 15 * 60_000
const MOST_FOR_A_CRM = 10

interface Download {
  readonly crmId: string
  readonly file: ExportFile
  readonly expiresAt: number
  /** Of whoever asked for the link. */
  readonly pass: Pass
}

export const downloadPath = (secret: string) => `/download/${secret}` as const

/** Exports too large for a tool's result, offered for a short while without a token. One serves the whole process. */
export class Downloads extends Effect.Service<Downloads>()("Downloads", {
  scoped: Effect.gen(function* () {
    const downloads = new Map<string, Download>()
    const forget = (isOver: (download: Download) => boolean) => {
      for (const [key, download] of downloads) if (isOver(download)) downloads.delete(key)
    }
    const isOffered = ({ expiresAt, pass }: Download) =>
      Effect.zipWith(Clock.currentTimeMillis, pass.isValid, (now, isValid) => isValid && now < expiresAt)
    const forgetEnded = Effect.gen(function* () {
      for (const [key, download] of downloads) if (!(yield* isOffered(download))) downloads.delete(key)
    })
    const sweeping = yield* Effect.once(
      Effect.forkIn(
        Effect.interruptible(Effect.schedule(forgetEnded, Schedule.spaced("1 minute"))),
        yield* Effect.scope
      )
    )

    return {
      /** A link to the file. A CRM's oldest link makes way when it has too many. */
      offer: Effect.fnUntraced(function* (crmId: string, baseUrl: string, file: ExportFile) {
        yield* sweeping
        const surplus = [...downloads.values()]
          .filter((download) => download.crmId === crmId)
          .slice(0, 1 - MOST_FOR_A_CRM)
        forget((download) => surplus.includes(download))
        const secret = newSecret()
        const expiresAt = (yield* Clock.currentTimeMillis) + LIFE_MILLIS
        downloads.set(hashOf(secret), { crmId, file, expiresAt, pass: yield* CurrentPass })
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
        return download && (yield* isOffered(download)) ? download : undefined
      }),

      /** Ends the links of a CRM that is gone. */
      revoke: (crmId: string) => Effect.sync(() => forget((download) => download.crmId === crmId))
    }
  })
}) {}
