import * as Effect from "effect/Effect"
import { Import } from "../../../domain/records/import.ts"
import { Book } from "../../../formats/book.ts"
import type { DateOrder } from "../../../formats/dates.ts"
import type { Skipped } from "../../../formats/remarks.ts"
import type { CrmDatabase } from "../../database.ts"
import { stagedProgress } from "../../stages.ts"
import type { Owner } from "../people/owner.ts"
import { Settings } from "../records/settings.ts"
import { Journal } from "../store/journal.ts"
import { tableOf } from "../store/table.ts"
import { Transactions } from "../store/transactions.ts"
import { importHistory } from "./history.ts"
import { Plan } from "./plan.ts"
import { planBook } from "./planning.ts"
import { readInto } from "./reading.ts"
import { importUndoer } from "./undoing.ts"

export interface ImportOptions {
  readonly dry_run?: boolean
  readonly date_order?: DateOrder
  readonly encoding?: string
  /** Lifts the limits on bytes and records, for a command that restores Mob's own export in a process of its own. */
  readonly isUnlimited?: boolean
}

/** The numbers count contacts. */
export interface ImportReport {
  /** What `undo` takes. A dry run has none. */
  readonly import_id?: string
  readonly change_id?: string
  readonly dry_run?: true
  readonly format: Book["format"]
  readonly created: number
  readonly updated: number
  readonly unchanged: number
  readonly skipped: ReadonlyArray<Skipped>
  readonly warnings: ReadonlyArray<string>
}

/** Each method opens its own transaction, unless it is called inside one. */
export class Importer extends Effect.Service<Importer>()("Importer", {
  effect: Effect.gen(function* () {
    const context = yield* Effect.context<CrmDatabase | Journal | Owner | Settings>()
    const settings = yield* Settings
    const transactions = yield* Transactions
    const history = yield* importHistory
    const journal = yield* Journal
    const imports = yield* tableOf(Import)
    const undoImport = yield* importUndoer

    const record = Effect.fnUntraced(function* (plan: Plan) {
      const change_id = yield* transactions.changeId
      const made = yield* imports.draft({})
      yield* journal.by(change_id === undefined ? "mob" : "user", imports.insertAll([made]))
      yield* history.record(made.id, plan)
      return { import_id: made.id, change_id }
    })

    const read = Effect.fnUntraced(function* (file: Uint8Array, options: ImportOptions = {}) {
      const { dry_run, date_order, encoding, isUnlimited = false } = options
      const stage = yield* stagedProgress
      const [now, { default_currency }] = yield* transactions.read(Effect.all([settings.now, settings.get]))
      const book = new Book({ now, currency: default_currency, dateOrder: date_order, encoding })
      yield* readInto(book, file, isUnlimited, stage(0, 25, "Reading the file"))

      const store = Effect.gen(function* () {
        const plan = new Plan(book, dry_run === true, stage(25, 65, dry_run ? "Comparing" : "Saving"))
        const counts = yield* Effect.provide(planBook(plan), context)
        if (dry_run) return { dry_run, ...counts }
        yield* stage(70, 100, "Indexing")(0)
        return { ...(yield* record(plan)), ...counts }
      })
      return Effect.gen(function* () {
        const outcome = yield* dry_run ? transactions.read(store) : transactions.write(store)
        yield* stage(100, 100, "Done")(1)
        const { skipped, warnings } = book.remarks
        const report: ImportReport = {
          format: book.format,
          ...outcome,
          skipped: skipped.toSorted((a, b) => a.position - b.position),
          warnings
        }
        return report
      })
    })

    return {
      /** Reads the file, with no lock held. What it gives stores all of the file or, if interrupted, none. */
      read,

      importFile: (file: Uint8Array, options?: ImportOptions) => Effect.scoped(Effect.flatten(read(file, options))),

      undo: (import_id: string) => transactions.write(undoImport(import_id))
    }
  })
}) {}
