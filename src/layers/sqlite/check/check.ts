/** How one database is checked and repaired, on either engine. */
import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { existsSync } from "node:fs"
import type { Account } from "../../../domain/access/account.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import type { StorageError } from "../../../domain/errors.ts"
import { Transactions } from "../../../services/crm/store/transactions.ts"
import { Upkeep } from "../../../services/crm/upkeep/upkeep.ts"
import { logDefect } from "../../../services/defects.ts"
import { crmLayer } from "../../crm.ts"
import { copyPages, withFile } from "./file.ts"
import { differences, type Finding } from "./findings.ts"
import { mend } from "./mend.ts"
import { contentsOf } from "./tables.ts"

export type Holder = Pick<Account, "id" | "email" | "name" | "timezone">

export interface Checked {
  readonly path: string
  readonly found: ReadonlyArray<Finding>
  /** What is still wrong. Without a repair, all that was found. */
  readonly left: ReadonlyArray<Finding>
  /** Where the file was copied before it was mended. */
  readonly copy?: string
}

/** The databases of a data folder, or their counterparts in PostgreSQL. */
export interface Checker {
  readonly holders: Effect.Effect<ReadonlyArray<Holder>, StorageError>
  readonly system: (repairs: boolean) => Effect.Effect<Checked>
  readonly crm: (holder: Holder, repairs: boolean) => Effect.Effect<Checked>
}

interface Patient {
  readonly path: string
  readonly examine: Effect.Effect<ReadonlyArray<Finding>, StorageError>
  readonly rebuild: Effect.Effect<void, StorageError>
}

export const rebuildDerived = Effect.flatMap(Effect.all([Transactions, Upkeep]), ([{ write }, { rebuild }]) =>
  write(rebuild)
)

/** What a rebuild would change. It is tried on a copy, so that a server's writes do not wait for it. */
export const derivedFaultsIn = (copy: string, holder: Holder, ignored: ReadonlyArray<string> = []) =>
  Effect.gen(function* () {
    // What the clock alone changes is no fault.
    yield* (yield* Transactions).write(Effect.void)
    const stored = yield* withFile(copy, contentsOf)
    yield* rebuildDerived
    const rebuilt = yield* withFile(copy, contentsOf)
    return differences(stored, new Map([...rebuilt].filter(([table]) => !ignored.includes(table))))
  }).pipe(Effect.provide(crmLayer({ path: copy }, holder)))

/** A stored value that Mob could never have written is a defect to the services. */
const asFindings = (examine: Patient["examine"]): Effect.Effect<ReadonlyArray<Finding>> =>
  examine.pipe(
    Effect.catchAll(({ reason, message }) =>
      Effect.succeed([
        {
          text:
            reason === "damaged" ? "The file is damaged beyond what Mob can repair. Restore it from a backup." : message
        }
      ])
    ),
    Effect.catchAllDefect((defect) =>
      Effect.map(logDefect(Cause.die(defect)), (reference) => [
        { text: `Mob cannot make sense of a record or a table. The log has the reference ${reference}.` }
      ])
    )
  )

export const treat = Effect.fnUntraced(function* ({ path, examine, rebuild }: Patient, repairs: boolean) {
  const found = yield* asFindings(examine)
  const needs = (remedy: Finding["remedy"]) => found.some((finding) => finding.remedy === remedy)
  const checked: Checked = { path, found, left: found }
  if (!repairs || !(needs("mend") || needs("rebuild"))) return checked

  const copy = `${path}.damaged-${instantOf(yield* Clock.currentTimeMillis).replace(/\D/g, "")}.bak`
  const mending = needs("mend") ? Effect.zipRight(copyPages(path, copy), mend(path)) : Effect.void
  const left = yield* asFindings(mending.pipe(Effect.zipRight(rebuild), Effect.zipRight(examine)))
  return { ...checked, left, copy: existsSync(copy) ? copy : undefined }
})
