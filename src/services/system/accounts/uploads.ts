import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import { NotFound } from "../../../domain/errors.ts"
import { Copies } from "../../copies.ts"
import { type ImportReport, MOST_FILE_BYTES } from "../../crm/import/importer.ts"
import { lifeOn, type Pass } from "../../pass.ts"
import { newSecret } from "../secrets.ts"

const LIFE_MILLIS = 30 * 60_000
const MOST_BYTES_HELD = 3 * MOST_FILE_BYTES

export interface Upload {
  readonly id: string
  readonly name: string
  readonly bytes: Uint8Array
  readonly pass: Pass
  /** Takes the place of the bytes once they are imported, so that a form sent twice imports once. */
  readonly report?: ImportReport
}

/** Files that wait in memory between an import's preview and its confirmation. An account has at most one. */
export class Uploads extends Effect.Service<Uploads>()("Uploads", {
  scoped: Effect.gen(function* () {
    const uploads = new Map<string, Upload>()
    const timers = yield* FiberMap.make<string>()
    const runTimer = yield* FiberMap.runtime(timers)<never>()

    const drop = (accountId: string) => Effect.sync(() => void uploads.delete(accountId))

    /** The oldest files make way. */
    const makeRoomFor = (size: number) => {
      let held = [...uploads.values()].reduce((sum, { bytes }) => sum + bytes.length, size)
      for (const [accountId, { bytes }] of uploads) {
        if (held <= MOST_BYTES_HELD) return
        uploads.delete(accountId)
        held -= bytes.length
      }
    }

    return {
      drop,

      hold: (accountId: string, name: string, bytes: Uint8Array) =>
        Effect.map(
          Effect.flatMap(Copies, ({ pass }) => pass),
          (pass) => {
            const upload: Upload = { id: newSecret(), name, bytes, pass }
            uploads.delete(accountId)
            makeRoomFor(bytes.length)
            uploads.set(accountId, upload)
            runTimer(accountId, Effect.zipRight(lifeOn(pass, LIFE_MILLIS), drop(accountId)))
            return upload
          }
        ),

      /** By its id, so that a preview in an old tab cannot confirm a newer file. */
      find: Effect.fnUntraced(function* (accountId: string, id: string) {
        const upload = uploads.get(accountId)
        if (upload?.id === id && (yield* upload.pass.isValid)) return upload
        return yield* new NotFound({ message: "That file is no longer waiting. Choose it again." })
      }),

      finish: (accountId: string, { id, name, pass }: Upload, report: ImportReport) =>
        Effect.sync(() => {
          if (uploads.get(accountId)?.id === id)
            uploads.set(accountId, { id, name, pass, bytes: new Uint8Array(), report })
        })
    }
  })
}) {}
