import * as Effect from "effect/Effect"
import { calendarPath } from "../domain/access/calendar-link.ts"
import { DIGEST_TIME, SettingsFields } from "../domain/records/settings.ts"
import { Settings } from "../services/crm/records/settings.ts"
import { Reach } from "../services/crm/reports/reach.ts"
import { DEFAULT_SERVER } from "../services/system/config.ts"
import { Caller } from "./framework/caller.ts"
import { changesOf } from "./framework/record-actions.ts"
import { defineManageTool, NoArguments, operation } from "./framework/tool.ts"

const currentSettings = Effect.gen(function* () {
  const settings = yield* Settings
  const { crmId, baseUrl = DEFAULT_SERVER } = yield* Caller
  const { digest_time = DIGEST_TIME, ...others } = yield* settings.get
  return {
    ...others,
    digest_time,
    channels: yield* (yield* Reach).channels,
    calendar_url: baseUrl + calendarPath(crmId, yield* settings.calendarSecret)
  }
})

export const settingsManage = defineManageTool({
  name: "settings_manage",
  title: "Settings",
  description:
    "The user's time zone, default_currency (USD at first), and inactivity_days (30 at first) after which a contact needs attention. birthday_days_before: [7, 1] tells of birthdays a week and a day ahead. At digest_time (08:00) a daily digest goes to the channels, which only the user can add, at /account. update changes only what it is given. calendar_url is a secret feed for calendar apps; reset_calendar_link replaces it, and the old link stops working.",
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
