import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { randomBytes } from "node:crypto"
import { momentAt, zoneNamed } from "../../../domain/dates/zones.ts"
import { type SettingsFields, StoredSettings } from "../../../domain/records/settings.ts"
import { DaysBefore } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import { CrmDatabase } from "../../database.ts"
import { Owner } from "../people/owner.ts"
import { Journal } from "../store/journal.ts"
import { tableOf } from "../store/table.ts"

const ID = "settings"

type Optional = "birthday_days_before" | "digest_time"
type Row = Omit<SettingsFields, Optional> & Readonly<Record<Optional, string | null>>

const readNotices = Schema.decodeSync(Schema.parseJson(DaysBefore))

const newCalendarSecret = () => randomBytes(20).toString("hex")

export class Settings extends Effect.Service<Settings>()("Settings", {
  effect: Effect.gen(function* () {
    const { sql, first, read, oncePerTransaction } = yield* CrmDatabase
    const owner = yield* Owner
    const journal = yield* Journal
    const table = yield* tableOf(StoredSettings)

    // Every call reads these, so they skip the table's validation.
    const find = Effect.map(
      first(
        sql<Row>`SELECT timezone, inactivity_days, default_currency, birthday_days_before, digest_time FROM settings WHERE id = ${ID}`
      ),
      (row): SettingsFields | undefined =>
        row && {
          ...row,
          digest_time: row.digest_time ?? undefined,
          birthday_days_before: row.birthday_days_before === null ? undefined : readNotices(row.birthday_days_before)
        }
    )
    const existing = <A>(row: Effect.Effect<A | undefined>) => Effect.orDie(Effect.flatMap(row, Effect.fromNullable))
    const { get, forget } = oncePerTransaction(existing(find))
    const stored = existing(Effect.suspend(() => table.find(ID)))

    const seed = Effect.gen(function* () {
      const defaults = { timezone: owner.timezone, inactivity_days: 30, default_currency: "USD" }
      const draft = yield* table.draft({ ...defaults, calendar_secret: newCalendarSecret() })
      yield* table.insertAll([StoredSettings.validate({ ...draft, id: ID })])
      yield* journal.drain
    })
    yield* read(Effect.flatMap(find, (found) => (found ? Effect.void : seed)))

    return {
      get,
      /** For when the table has been written to behind this service's back. */
      forget,

      /** Now, in the account's time zone. */
      now: Effect.zipWith(Clock.currentTimeMillis, get, (millis, { timezone }) => momentAt(millis, timezone)),

      update: Effect.fnUntraced(function* ({ clear = [], ...changes }: Changes<SettingsFields>) {
        const given = { ...changes, timezone: changes.timezone && zoneNamed(changes.timezone) }
        yield* table.save(
          yield* stored,
          Object.fromEntries([
            ...clear.map((field) => [field, undefined] as const),
            ...Object.entries(given).filter(([, value]) => value !== undefined)
          ])
        )
        yield* forget
        return yield* get
      }),

      calendarSecret: Effect.map(stored, ({ calendar_secret }) => calendar_secret),

      resetCalendarSecret: Effect.flatMap(stored, (before) =>
        table.save(before, { calendar_secret: newCalendarSecret() })
      )
    }
  })
}) {}
