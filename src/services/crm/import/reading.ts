import * as Effect from "effect/Effect"
import { LimitExceeded } from "../../../domain/errors.ts"
import type { Book } from "../../../formats/book.ts"
import { MOST_RECORDS, TOO_MANY } from "../../../formats/limits.ts"
import { giveWayInTime, isTurnOver } from "../../chunks.ts"
import { onDemand } from "../../on-demand.ts"

export const MOST_FILE_BYTES = 100 * 1024 * 1024

/** How many of a reader's steps, each about a line or a record, go by between two reports of progress. */
const STEPS_AT_ONCE = 20

/** A file is large once it has this many records, or has taken this many long steps. */
const LARGE = { records: 50_000, longSteps: 20 }
/** All accounts share one heap, which has room for one large import. */
const roomForLarge = Effect.unsafeMakeSemaphore(1)
const takeRoom = Effect.uninterruptibleMask((restore) =>
  Effect.zipRight(
    restore(roomForLarge.take(1)),
    Effect.addFinalizer(() => roomForLarge.release(1))
  )
)

export const fileTooLarge = () =>
  new LimitExceeded({ message: "The file is past the limit of 100 MiB. Split it, or export it without photos." })

const tooManyRecords = ({ format }: Book) =>
  new LimitExceeded({ message: format === "mob" ? `${TOO_MANY} mob import takes Mob's own export whole.` : TOO_MANY })

const readers = onDemand(() => import("../../../formats/read.ts"))

/** Fills the book. A large file waits for any other to finish, and keeps the next waiting until the scope closes. */
export const readInto = Effect.fnUntraced(function* (
  book: Book,
  file: Uint8Array,
  isUnlimited: boolean,
  onProgress: (fraction: number) => Effect.Effect<void>
) {
  if (file.length > MOST_FILE_BYTES && !isUnlimited) return yield* fileTooLarge()
  const reading = (yield* readers).readFile(file, book)
  for (let steps = 0, longSteps = 0, hasRoom = false; ; steps++) {
    const step = reading.next()
    if (book.size > MOST_RECORDS && !isUnlimited) return yield* tooManyRecords(book)
    if (step.done) return step.value === undefined ? book.finish() : yield* step.value
    // Until a reader has begun on the records, each of its steps is a long one.
    if (step.value === 0) longSteps++
    else if (steps % STEPS_AT_ONCE !== 0 && !isTurnOver()) continue
    if (!hasRoom && (book.size > LARGE.records || longSteps > LARGE.longSteps)) {
      yield* takeRoom
      hasRoom = true
    }
    yield* onProgress(step.value)
    yield* giveWayInTime
  }
})
