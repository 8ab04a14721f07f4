/** What can be wrong with one database, and how to see it. Nothing here changes the file. */
import * as Arr from "effect/Array"
import { StorageError } from "../../../domain/errors.ts"
import { counted } from "../../../domain/text.ts"
import { type File, quoted, textsOf, unlessDamaged, withFile } from "./file.ts"
import { areRecordsWhole, type Contents, isDerived } from "./tables.ts"

export interface Finding {
  /** `mend` is for the file's structure, and `rebuild` for what is derived. Mob has no remedy for anything else. */
  readonly remedy?: "mend" | "rebuild"
  readonly text: string
}

const MOST_QUOTED = 3

/** What SQLite's own check complains of, in a table with its indexes, or else in the whole file. */
export const complaintsOf = (file: File, table?: string): ReadonlyArray<string> => {
  const lines: Array<string> = []
  // The check itself may break off at the damage, after it has said where that is.
  const broken = unlessDamaged(() => {
    const check = file.prepare(`PRAGMA integrity_check${table ? `(${quoted(table)})` : ""}`)
    for (const text of check.pluck().iterate()) lines.push(...String(text).split("\n"))
  })
  return [...lines.filter((line) => line !== "ok" && !line.startsWith("***")), ...(broken ? [broken.damage] : [])]
}

export const disagreement = (table: string, count: number): Finding => ({
  remedy: "rebuild",
  text: `In ${table}, what is derived disagrees with the records in ${counted(count, "row")}.`
})

const strayRowsIn = (file: File) =>
  Object.entries(Arr.groupBy(textsOf(file, "PRAGMA foreign_key_check"), (table) => table)).map(
    ([table, strays]): Finding => ({
      remedy: isDerived(table) ? "mend" : undefined,
      text: `In ${table}, what ${counted(strays.length, "row")} should belong to is gone.`
    })
  )

const findingsIn = (file: File, latestVersion: number): ReadonlyArray<Finding> => {
  if (Number(file.pragma("user_version", { simple: true })) > latestVersion)
    return [{ text: new StorageError({ reason: "newer" }).message }]
  const complaints = complaintsOf(file)
  if (complaints.length === 0) return strayRowsIn(file)
  const words = `SQLite says: ${complaints.slice(0, MOST_QUOTED).join("; ")}`
  return !areRecordsWhole(file)
    ? [{ text: `Records are damaged. Restore the file from a backup. ${words}` }]
    : [{ remedy: "mend", text: `The file is damaged, but every record can be read. ${words}` }]
}

/** Pages, indexes, the search index's own structure, and foreign keys, all as of one instant. */
export const checkStructure = (path: string, latestVersion: number) =>
  withFile(path, (file) => findingsIn(file.exec("BEGIN"), latestVersion))

export const differences = (stored: Contents, rebuilt: Contents): ReadonlyArray<Finding> =>
  [...rebuilt].flatMap(([table, right]) => {
    const found = stored.get(table) ?? new Set()
    const lacking = (some: ReadonlySet<string>, others: ReadonlySet<string>) =>
      [...some].filter((row) => !others.has(row)).length
    const count = Math.max(lacking(right, found), lacking(found, right))
    return count === 0 ? [] : [disagreement(table, count)]
  })
