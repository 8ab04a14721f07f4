import * as Effect from "effect/Effect"
import { StorageError } from "../../../domain/errors.ts"
import { CrmDatabase, type Transaction } from "../../database.ts"
import { confirmPass } from "../../pass.ts"
import { Recorder } from "../history/recorder.ts"
import { Settings } from "../records/settings.ts"
import { Upkeep } from "../upkeep/upkeep.ts"
import { Journal } from "./journal.ts"

const isOutOfRoom = (error: unknown) => error instanceof StorageError && error.reason === "full"

/**
 * The transactions in which a CRM is used. Each begins by following the clock. Before it commits, all that is derived is
 * brought in line with its edits, and those of a write go to the history as one change.
 */
export class Transactions extends Effect.Service<Transactions>()("Transactions", {
  effect: Effect.gen(function* () {
    const database = yield* CrmDatabase
    const journal = yield* Journal
    const recorder = yield* Recorder
    const settings = yield* Settings
    const upkeep = yield* Upkeep

    let isOpen = false
    let isRecording = false
    /** The last day whose upkeep this process has committed. */
    let keptDay: string | undefined

    const settle = Effect.gen(function* () {
      // Following one edit can make another, as a birthday makes a reminder.
      for (let edits = yield* journal.next; edits.length > 0; edits = yield* journal.next) {
        if (isRecording) yield* recorder.keep(edits)
        yield* journal.by("upkeep", upkeep.follow(edits))
      }
    })

    const close = Effect.flatMap(journal.drain, () => {
      isOpen = isRecording = false
      return recorder.close
    })

    const within = <A, E, R>(transaction: Transaction, effect: Effect.Effect<A, E, R>, followsClock = true) =>
      Effect.suspend(() => {
        let day: string | undefined
        const outermost = Effect.gen(function* () {
          isOpen = true
          if (followsClock) {
            const now = yield* settings.now
            day = now.today
            yield* upkeep.catchUp(now, day !== keptDay)
            yield* settle
          }
          isRecording = transaction === database.write
          const result = yield* effect
          yield* settle
          return result
        })
        const work = Effect.suspend(() => (isOpen ? Effect.zipLeft(effect, settle) : Effect.ensuring(outermost, close)))
        return Effect.tap(transaction(work), () => void (keptDay = day ?? keptDay))
      })

    // On a full disk, yesterday's reminders are better than no answer and no export.
    const read: Transaction = (effect) =>
      Effect.catchIf(within(database.read, effect), isOutOfRoom, () => within(database.read, effect, false))

    const write: Transaction = (effect) => within(database.write, Effect.zipLeft(effect, confirmPass))

    yield* within(database.read, upkeep.rebuildIfOutdated, false)

    return {
      read,
      write,
      /** For a call that reads what it has just changed. */
      settle,
      /** Settles, and gives the id of the open transaction's change, if it has changed anything. */
      changeId: Effect.zipRight(settle, recorder.changeId)
    }
  })
}) {}
