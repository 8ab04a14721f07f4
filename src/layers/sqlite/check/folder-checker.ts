/** Checks and repairs the databases of a data folder, which a server may be using. */
import * as Effect from "effect/Effect"
import { existsSync, readdirSync, rmSync } from "node:fs"
import { basename, dirname, join } from "node:path"
import { isAlive } from "../../../services/processes.ts"
import { crmLayer } from "../../crm.ts"
import { accountFile, accountsFolder, systemFile } from "../data-folder.ts"
import { crmMigrations } from "../migrations/crm/index.ts"
import { systemMigrations } from "../migrations/system/index.ts"
import { type Checked, type Checker, derivedFaultsIn, type Holder, rebuildDerived, treat } from "./check.ts"
import { copyPages, withFile } from "./file.ts"
import { checkStructure } from "./findings.ts"

/** Beside the file and under its name, so that it is as private, and goes with the account if the check is killed. */
const scratchCopyOf = (path: string) => {
  const prefix = `${basename(path)}.check-`
  const copy = join(dirname(path), `${prefix}${process.pid}`)
  const isOver = (processId: number) => processId === process.pid || !isAlive(processId)
  const discard = Effect.sync(() => {
    for (const name of readdirSync(dirname(path)))
      if (name.startsWith(prefix) && isOver(parseInt(name.slice(prefix.length))))
        rmSync(join(dirname(path), name), { force: true })
  })
  return Effect.acquireRelease(Effect.as(Effect.zipRight(discard, copyPages(path, copy)), copy), () => discard)
}

const checkDerived = (path: string, holder: Holder) =>
  Effect.scoped(Effect.flatMap(scratchCopyOf(path), (copy) => derivedFaultsIn(copy, holder)))

const checkSystem = (dataDir: string, repairs: boolean): Effect.Effect<Checked> => {
  const path = systemFile(dataDir)
  return treat({ path, examine: checkStructure(path, systemMigrations.length), rebuild: Effect.void }, repairs)
}

const checkCrm = (dataDir: string, holder: Holder, repairs: boolean): Effect.Effect<Checked> => {
  const path = accountFile(dataDir, holder.id)
  const examine = Effect.gen(function* () {
    if (!existsSync(path)) return [{ text: "The file is missing. Restore it from a backup." }]
    const found = yield* checkStructure(path, crmMigrations.length)
    return found.length > 0 ? found : yield* checkDerived(path, holder)
  })
  const rebuild = Effect.provide(rebuildDerived, crmLayer({ path, mustExist: true }, holder))
  return treat({ path, examine, rebuild }, repairs)
}

/** The accounts, or where the system database cannot name them, one for each file. */
const holdersIn = (dataDir: string): Effect.Effect<ReadonlyArray<Holder>> =>
  withFile(systemFile(dataDir), (file) =>
    file.prepare<[], Holder>("SELECT id, email, name, timezone FROM accounts NOT INDEXED ORDER BY email").all()
  ).pipe(
    Effect.catchAllCause(() =>
      Effect.sync(() =>
        (existsSync(accountsFolder(dataDir)) ? readdirSync(accountsFolder(dataDir)) : [])
          .filter((name) => name.endsWith(".db"))
          .map((name) => ({ id: basename(name, ".db"), email: "An unknown account", name: "Me", timezone: "UTC" }))
      )
    )
  )

export const folderChecker = (dataDir: string): Checker => ({
  holders: holdersIn(dataDir),
  system: (repairs) => checkSystem(dataDir, repairs),
  crm: (holder, repairs) => checkCrm(dataDir, holder, repairs)
})
