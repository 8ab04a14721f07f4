import * as Command from "@effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import type { Checked, Checker } from "../../layers/sqlite/check/check.ts"
import { folderChecker } from "../../layers/sqlite/check/folder-checker.ts"
import { onDemand } from "../../services/on-demand.ts"
import { CommandFailed } from "../failures/failure.ts"
import { namingStorage, placeOf, requireData, type Storage } from "../failures/storage-failure.ts"
import { flag, storage } from "../parsing/options.ts"
import { printableLine } from "../terminal/terminal-text.ts"

const verdictOf = ({ found, left }: Checked) => {
  if (found.length === 0) return "ok"
  return left.length === 0 ? "repaired" : "NOT OK"
}

const report = (name: string) => (checked: Checked) => {
  const { path, found, left, copy } = checked
  const details = [
    ...(found.length > 0 ? [path] : []),
    ...new Set([...found, ...left].map(({ text }) => text)),
    ...(copy === undefined ? [] : [`The file as it was is kept as ${copy}.`])
  ]
  const lines = [`${name}: ${verdictOf(checked)}`, ...details]
  return Console.log(lines.map(printableLine).join("\n  "))
}

const hosting = onDemand(() => import("../../layers/postgres/check.ts"))

const checkerFor = Effect.fnUntraced(function* (where: Storage) {
  if (where.databaseUrl === undefined) return folderChecker(where.dataDir)
  return yield* (yield* hosting).hostedChecker(where.databaseUrl, placeOf(where))
})

const checkAll = Effect.fnUntraced(function* ({ holders, system, crm }: Checker, repair: boolean) {
  const all = [yield* Effect.tap(system(repair), report("System"))]
  for (const holder of yield* holders) {
    const checked = yield* crm(holder, repair)
    const wasDeleted = checked.left.length > 0 && !(yield* holders).some(({ id }) => id === holder.id)
    if (!wasDeleted) all.push(yield* Effect.as(report(holder.email)(checked), checked))
  }
  return all
})

export const checkCommand = Command.make(
  "check",
  { repair: flag.switch("repair", "Rebuild damaged indexes, and all that is derived from the records."), ...storage },
  Effect.fnUntraced(function* ({ repair, ...where }) {
    yield* requireData(where)
    const all = yield* checkerFor(where).pipe(
      Effect.flatMap((checker) => checkAll(checker, repair)),
      Effect.scoped,
      Effect.mapError(namingStorage(where))
    )

    const faulty = all.filter(({ left }) => left.length > 0)
    if (faulty.length === 0) return yield* Console.log("Every database is sound.")
    const canRepair = !repair && faulty.some(({ left }) => left.some(({ remedy }) => remedy !== undefined))
    const advice = canRepair ? " Run mob check --repair, which changes no record." : ""
    return yield* new CommandFailed({
      message: `Problems remain in ${faulty.length} of ${all.length} databases.${advice}`
    })
  })
).pipe(Command.withDescription("Verify every database. It is safe while the server runs."))
