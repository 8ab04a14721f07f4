import * as Schema from "effect/Schema"
import { zoneNamed } from "../dates/zones.ts"
import { Cadence, Currency, hinted, stringThat } from "../schema/fields.ts"

export const Timezone = stringThat(
  (name) => zoneNamed(name) !== undefined,
  "must be an IANA time zone, such as Europe/Berlin"
)

export const SettingsFields = Schema.Struct({
  timezone: hinted(Timezone, "IANA name, such as Europe/Berlin"),
  inactivity_days: Cadence,
  default_currency: Currency
})
export type SettingsFields = typeof SettingsFields.Type
