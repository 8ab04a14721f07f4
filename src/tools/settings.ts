import * as Effect from "effect/Effect"
import { calendarPath } from "../domain/access/calendar-link.ts"
import { SettingsFields } from "../domain/records/settings.ts"
import { Settings } from "../services/crm/records/settings.ts"
import { Caller } from "./framework/caller.ts"
import { changesOf } from "./framework/record-actions.ts"
import { defineManageTool, NoArguments, operation } from "./framework/tool.ts"

/** Where `mob serve` listens by default. A call that did not come over HTTP knows no better address. */
const DEFAULT_SERVER = "http://127.0.0.1:3000"

const currentSettings = Effect.gen(function* () {
  const settings = yield* Settings
  const { crmId, baseUrl = DEFAULT_SERVER } = yield* Caller
  return { ...(yield* settings.get), calendar_url: baseUrl + calendarPath(crmId, yield* settings.calendarSecret) }
})

export const settingsManage = defineManageTool({
  name: "settings_manage",
  title: "Settings",
  description:
    "The user's time zone, default_currency (USD at first), and inactivity_days (30 at first) after which a contact needs attention. birthday_days_before: [7, 1] tells of birthdays a week and a day ahead. update changes only what it is given. calendar_url is a secret feed for calendar apps; reset_calendar_link replaces it, and the old link stops working.",
  tags: ["settings"],
  actions: {
    get: operation({ access: "read", input: NoArguments, handler: () => currentSettings }),
    update: operation({
      access: "edit",
      input: changesOf(NoArguments, SettingsFields),
      handler: (changes) => Effect.flatMap(Settings, ({ update }) => Effect.zipRight(update(changes), currentSettings))
    }),
    reset_calendar_link: operation({
      access: "edit",
      input: NoArguments,
      handler: () =>
        Effect.flatMap(Settings, (settings) => Effect.zipRight(settings.resetCalendarSecret, currentSettings))
    })
  }
})
