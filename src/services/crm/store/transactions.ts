import * as Effect from "effect/Effect"
import { CrmDatabase, type Transaction } from "../../database.ts"
import { confirmPass } from "../../pass.ts"
import { Settings } from "../records/settings.ts"
import { Upkeep } from "../upkeep/upkeep.ts"
import { Journal } from "./journal.ts"

/**
 * The transactions in which a CRM is used. Each begins by following the clock, and before it commits, all that is
 * derived is brought in line with its edits.
 */
export class Transactions extends Effect.Service<Transactions>()("Transactions", {
  effect: Effect.gen(function* () {
    const database = yield* CrmDatabase
    const journal = yield* Journal
    const settings = yield* Settings
    const upkeep = yield* Upkeep

    const settle = Effect.gen(function* () {
      // Following one edit can make another, as a birthday makes a reminder.
      for (let edits = yield* journal.drain; edits.length > 0; edits = yield* journal.drain) {
        yield* journal.by("upkeep", upkeep.follow(edits))
      }
    })

    let isOpen = false
    /** The last day whose upkeep this process has committed. */
    let keptDay: string | undefined

    const close = Effect.map(journal.drain, () => void (isOpen = false))

    const keeping =
      (transaction: Transaction): Transaction =>
      <A, E, R>(effect: Effect.Effect<A, E, R>) =>
        Effect.suspend(() => {
          let day: string | undefined
          const outermost = Effect.gen(function* () {
            isOpen = true
            const now = yield* settings.now
            day = now.today
            yield* upkeep.catchUp(now, day !== keptDay)
            yield* settle
            const result = yield* effect
            yield* settle
            return result
          })
          const work = Effect.suspend(() =>
            isOpen ? Effect.zipLeft(effect, settle) : Effect.ensuring(outermost, close)
          )
          return Effect.tap(transaction(work), () => void (keptDay = day ?? keptDay))
        })

    yield* database.read(Effect.zipRight(upkeep.rebuildIfOutdated, settle))

    return {
      read: keeping(database.read),
      write: keeping((effect) => database.write(Effect.zipLeft(effect, confirmPass))),
      /** For a call that reads what it has just changed. */
      settle
    }
  })
}) {}
