import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { randomBytes } from "node:crypto"
import { dateAt, momentAt, zoneNamed } from "../../../domain/dates/zones.ts"
import type { SettingsFields } from "../../../domain/records/settings.ts"
import { CrmDatabase } from "../../database.ts"
import { Owner } from "../people/owner.ts"
import { Journal } from "../store/journal.ts"

/** In the journal, a move to a time zone where it is still the day before. */
export const DAY_WENT_BACK = "day_went_back"

const newCalendarSecret = () => randomBytes(20).toString("hex")

export class Settings extends Effect.Service<Settings>()("Settings", {
  effect: Effect.gen(function* () {
    const { sql, first, run, read, oncePerTransaction } = yield* CrmDatabase
    const owner = yield* Owner
    const journal = yield* Journal

    const find = first(
      sql<SettingsFields>`SELECT timezone, inactivity_days, default_currency FROM settings WHERE id = 1`
    )
    const existing = <A>(row: Effect.Effect<A | undefined>) => Effect.orDie(Effect.flatMap(row, Effect.fromNullable))
    const { get, forget } = oncePerTransaction(existing(find))

    const defaults = { id: 1, timezone: owner.timezone, inactivity_days: 30, default_currency: "USD" }
    const seed = run(sql`INSERT INTO settings ${sql.insert({ ...defaults, calendar_secret: newCalendarSecret() })}`)
    yield* read(Effect.flatMap(find, (found) => (found ? Effect.void : seed)))

    return {
      get,
      /** Now, in the account's time zone. */
      now: Effect.zipWith(Clock.currentTimeMillis, get, (millis, { timezone }) => momentAt(millis, timezone)),

      update: Effect.fnUntraced(function* (changes: Partial<SettingsFields>) {
        const current = yield* get
        const updated = {
          timezone: zoneNamed(changes.timezone ?? current.timezone) ?? current.timezone,
          inactivity_days: changes.inactivity_days ?? current.inactivity_days,
          default_currency: changes.default_currency ?? current.default_currency
        }
        yield* run(sql`UPDATE settings SET ${sql.update(updated)} WHERE id = 1`)
        yield* forget
        const millis = yield* Clock.currentTimeMillis
        if (dateAt(millis, updated.timezone) < dateAt(millis, current.timezone)) {
          yield* journal.record([{ kind: DAY_WENT_BACK, id: updated.timezone, contactIds: [] }])
        }
        return updated
      }),

      calendarSecret: Effect.map(
        existing(first(sql<{ calendar_secret: string }>`SELECT calendar_secret FROM settings WHERE id = 1`)),
        (row) => row.calendar_secret
      ),
      resetCalendarSecret: Effect.suspend(() =>
        run(sql`UPDATE settings SET calendar_secret = ${newCalendarSecret()} WHERE id = 1`)
      )
    }
  })
}) {}
