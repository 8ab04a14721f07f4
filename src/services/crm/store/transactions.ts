import * as Effect from "effect/Effect"
import { CrmDatabase, type Transaction } from "../../database.ts"
import { ContactNames } from "../people/contact-names.ts"
import { DAY_WENT_BACK } from "../records/settings.ts"
import { SearchIndex } from "../search/indexing.ts"
import { Birthdays } from "../reports/birthdays.ts"
import { Interactions } from "../reports/attention.ts"
import { NotificationSources } from "../records/notification-sources.ts"
import { type Change, Journal } from "./journal.ts"

const contactsTouchedBy = (changes: ReadonlyArray<Change>, ...kinds: ReadonlyArray<string>) =>
  new Set(changes.flatMap(({ kind, contactIds }) => (kinds.includes(kind) ? contactIds : [])))

/**
 * The transactions in which a CRM is used. Before one commits, all that is worked out from the records is brought in
 * line with those that changed, so no service has to remember to.
 */
export class Transactions extends Effect.Service<Transactions>()("Transactions", {
  effect: Effect.gen(function* () {
    const database = yield* CrmDatabase
    const journal = yield* Journal
    const names = yield* ContactNames
    const interactions = yield* Interactions
    const birthdays = yield* Birthdays
    const notifications = yield* NotificationSources
    const search = yield* SearchIndex

    const settle = Effect.gen(function* () {
      // Following one change can make another, as a birthday makes a reminder.
      for (let changes = yield* journal.drain; changes.length > 0; changes = yield* journal.drain) {
        yield* names.refresh(contactsTouchedBy(changes, "contact", "contact_method", "contact_alias"))
        yield* interactions.refresh(contactsTouchedBy(changes, "contact", "activity"))
        yield* birthdays.refresh(contactsTouchedBy(changes, "contact"))
        if (changes.some(({ kind }) => kind === DAY_WENT_BACK)) yield* birthdays.realign
        yield* notifications.refresh(contactsTouchedBy(changes, "contact", "activity", "reminder"))
        yield* search.follow(changes)
      }
    })

    const settled =
      (transaction: Transaction): Transaction =>
      (effect) =>
        transaction(
          effect.pipe(
            Effect.zipLeft(settle),
            Effect.onError(() => journal.drain)
          )
        )

    return {
      read: settled(database.read),
      write: settled(database.write),
      /** For a call that reads what it has just changed. */
      settle
    }
  })
}) {}
