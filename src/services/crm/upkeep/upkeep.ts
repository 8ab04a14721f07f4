import * as Effect from "effect/Effect"
import type { Moment } from "../../../domain/dates/zones.ts"
import { StoredSettings } from "../../../domain/records/settings.ts"
import { giveWayInTime } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { SearchIndex } from "../search/indexing.ts"
import { type Edit, Journal } from "../store/journal.ts"
import { birthdayReminders } from "./birthday-reminders.ts"
import type { Chore } from "./chore.ts"
import { dayGoneBack } from "./day-gone-back.ts"
import { deliveryPlan } from "./delivery-plan.ts"
import { derivedColumns } from "./derived-columns.ts"
import { nameKeys } from "./name-keys.ts"
import { oldChanges } from "./old-changes.ts"
import { recency } from "./recency.ts"
import { reminderDates } from "./reminder-dates.ts"
import { staleNotifications } from "./stale-notifications.ts"
import { syncedCards } from "./synced-cards.ts"
import { totals } from "./totals.ts"

/** Raise it when a release derives anything differently. A CRM with another version is rebuilt as it is opened. */
const DERIVED_VERSION = 5

/** In the order in which they run: each may read what those before it have written. */
const CHORES = Effect.all([
  Effect.map(Settings, ({ forget }): Chore => ({ follows: { kinds: [StoredSettings.name], refresh: () => forget } })),
  derivedColumns,
  nameKeys,
  recency,
  birthdayReminders,
  dayGoneBack,
  reminderDates,
  staleNotifications,
  totals,
  deliveryPlan,
  oldChanges,
  syncedCards,
  Effect.map(SearchIndex, ({ follow, ...rest }): Chore => ({ follows: { kinds: "all", refresh: follow }, ...rest }))
])

/** All that is derived from the records or from the clock. `Transactions` runs it, so no service has to remember to. */
export class Upkeep extends Effect.Service<Upkeep>()("Upkeep", {
  effect: Effect.gen(function* () {
    const { sql, first, run } = yield* CrmDatabase
    const journal = yield* Journal
    const chores: ReadonlyArray<Chore> = yield* CHORES

    const each = (work: (chore: Chore) => Effect.Effect<void> | undefined) =>
      Effect.all(
        chores.flatMap((chore) => work(chore) ?? []),
        { discard: true }
      )

    const rebuild = Effect.gen(function* () {
      yield* journal.by(
        "mob",
        each((chore) => chore.rebuild)
      )
      yield* run(sql`UPDATE upkeep SET derived_version = ${DERIVED_VERSION}`)
    })

    return {
      follow: (edits: ReadonlyArray<Edit>) =>
        each(({ follows }) => {
          const followed = edits.filter(({ kind }) => follows?.kinds === "all" || follows?.kinds.includes(kind))
          return follows && followed.length > 0
            ? Effect.flatMap(giveWayInTime, () => follows.refresh(followed))
            : undefined
        }),

      /** Follows the clock. */
      catchUp: (now: Moment, isNewDay: boolean) =>
        Effect.zipRight(
          isNewDay ? each(({ daily }) => daily?.(now)) : Effect.void,
          each(({ momently }) => momently?.(now))
        ),

      /** Makes all of it anew from the records. */
      rebuild,

      rebuildIfOutdated: Effect.gen(function* () {
        const stored = yield* first(sql<{ derived_version: number }>`SELECT derived_version FROM upkeep`)
        if (stored === undefined) {
          yield* run(sql`INSERT INTO upkeep (derived_version) VALUES (${DERIVED_VERSION})`)
          yield* each((chore) => chore.begin)
        } else if (stored.derived_version !== DERIVED_VERSION) yield* rebuild
      })
    }
  })
}) {}
