import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { CalendarDate, Days } from "../domain/schema/fields.ts"
import { pagingFields } from "../domain/schema/paging.ts"
import { withTraits } from "../domain/schema/shape.ts"
import { Agenda, AGENDA_DAYS } from "../services/crm/reports/agenda.ts"
import { contactFilter } from "./framework/record-actions.ts"
import { defineTool } from "./framework/tool.ts"
import { agendaExtras } from "./view-extras.ts"

export const agenda = defineTool({
  name: "agenda",
  title: "What is coming up",
  description: `Birthdays, anniversaries, reminders (overdue first), tasks, life events and plans, by date. Give days_ahead (default ${AGENDA_DAYS}), or from and to (dates or words).`,
  tags: ["reminders", "core"],
  view: "agenda",
  access: "read",
  input: Schema.Struct({
    days_ahead: Schema.optional(Days),
    from: Schema.optional(withTraits(CalendarDate, { words: "first_day" })),
    to: Schema.optional(withTraits(CalendarDate, { words: "last_day" })),
    ...contactFilter,
    ...pagingFields
  }),
  handler: (filter) => Effect.flatMap(Agenda, (all) => Effect.tap(all.list(filter), agendaExtras))
})
