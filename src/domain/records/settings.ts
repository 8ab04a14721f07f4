import * as Schema from "effect/Schema"
import { zoneNamed } from "../dates/zones.ts"
import { Cadence, Currency, DaysBefore, hinted, Label, stringThat, TimeOfDay } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { defineKind } from "../schema/kind.ts"

const Timezone = stringThat((name) => zoneNamed(name) !== undefined, "must be an IANA time zone, such as Europe/Berlin")

export const DIGEST_TIME = "08:00"

export const SettingsFields = Schema.Struct({
  timezone: hinted(Timezone, "IANA name, such as Europe/Berlin"),
  inactivity_days: Cadence,
  default_currency: Currency,
  birthday_days_before: Schema.optional(DaysBefore),
  digest_time: Schema.optional(TimeOfDay)
})
export type SettingsFields = typeof SettingsFields.Type

/** A CRM has exactly one. It is a kind of record so that its changes can be undone, and is exported apart. */
export const StoredSettings = defineKind({
  name: "settings",
  table: "settings",
  id: idOf("SettingsId"),
  fields: Schema.Struct({ ...SettingsFields.fields, calendar_secret: Label })
})
