import * as Effect from "effect/Effect"
import { LimitExceeded } from "../../../domain/errors.ts"
import { Import } from "../../../domain/records/import.ts"
import { Book } from "../../../formats/book.ts"
import type { DateOrder } from "../../../formats/dates.ts"
import type { Skipped } from "../../../formats/remarks.ts"
import { giveWay } from "../../chunks.ts"
import type { CrmDatabase } from "../../database.ts"
import { onDemand } from "../../on-demand.ts"
import { stagedProgress } from "../../stages.ts"
import type { Owner } from "../people/owner.ts"
import { Settings } from "../records/settings.ts"
import { Journal } from "../store/journal.ts"
import { tableOf } from "../store/table.ts"
import { Transactions } from "../store/transactions.ts"
import { importHistory } from "./history.ts"
import { planFor } from "./planning.ts"
import { importUndoer } from "./undoing.ts"

export const MOST_FILE_BYTES = 100 * 1024 * 1024
const MOST_RECORDS = 500_000
/** How many of a reader's steps, each about a line or a record, go by before it gives way. */
const STEPS_AT_ONCE = 300

export interface ImportOptions {
  readonly dry_run?: boolean
  readonly date_order?: DateOrder
  readonly encoding?: string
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

export const fileTooLarge = () =>
  new LimitExceeded({ message: "The file is past the limit of 100 MiB. Split it, or export it without photos." })

const readers = onDemand(() => import("../../../formats/read.ts"))

const readInto = Effect.fnUntraced(function* (
  book: Book,
  file: Uint8Array,
  onProgress: (fraction: number) => Effect.Effect<void>
) {
  if (file.length > MOST_FILE_BYTES) return yield* fileTooLarge()
  const { readFile } = yield* readers
  const reading = readFile(file, book)
  for (let steps = 0; ; steps++) {
    const step = reading.next()
    if (step.done) return step.value === undefined ? undefined : yield* step.value
    if (book.size > MOST_RECORDS) {
      return yield* new LimitExceeded({ message: "The file is past the limit of 500,000 records. Split it." })
    }
    // Until a reader has begun on the records, each of its steps is a long one.
    if (step.value === 0 || steps % STEPS_AT_ONCE === 0) yield* Effect.zipRight(onProgress(step.value), giveWay)
  }
})

/** Both methods open their own transaction, unless they are called inside one. */
export class Importer extends Effect.Service<Importer>()("Importer", {
  effect: Effect.gen(function* () {
    const context = yield* Effect.context<CrmDatabase | Journal | Owner | Settings>()
    const settings = yield* Settings
    const transactions = yield* Transactions
    const history = yield* importHistory
    const journal = yield* Journal
    const imports = yield* tableOf(Import)
    const undoImport = yield* importUndoer

    return {
      /** Reads the file before it takes the write lock, then stores all of it or, if interrupted, none. */
      importFile: Effect.fnUntraced(function* (
        file: Uint8Array,
        { dry_run, date_order, encoding }: ImportOptions = {}
      ) {
        const stage = yield* stagedProgress
        const [now, { default_currency }] = yield* transactions.read(Effect.all([settings.now, settings.get]))
        const book = new Book({ now, currency: default_currency, dateOrder: date_order, encoding })
        yield* readInto(book, file, stage(0, 25, "Reading the file"))

        const store = Effect.gen(function* () {
          const { plan, counts } = yield* Effect.provide(planFor(book, stage(25, 45, "Comparing")), context)
          if (dry_run) return { dry_run, ...counts }
          const onSaved = stage(45, 75, "Saving")
          for (const [index, write] of plan.writes.entries())
            yield* Effect.all([write, onSaved(index / plan.writes.length), giveWay])
          yield* stage(75, 100, "Indexing")(0)
          const change_id = yield* transactions.changeId
          const made = yield* imports.draft({})
          yield* journal.by(change_id === undefined ? "mob" : "user", imports.insertAll([made]))
          yield* history.record(made.id, plan.created, plan.sources)
          return { import_id: made.id, change_id, ...counts }
        })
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
      }),

      undo: (import_id: string) => transactions.write(undoImport(import_id))
    }
  })
}) {}
