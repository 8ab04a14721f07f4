/** The Markdown pages that resources serve and prompts quote. Each reads through the tools, so it keeps their limits. */
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { cut } from "../../domain/text.ts"
import { activityList } from "../activities.ts"
import { contactGet } from "../contacts.ts"
import { execute } from "../framework/call.ts"
import { prepare } from "../framework/prepare.ts"
import { type Json, RESULT_LIMIT } from "../framework/present.ts"
import type { Tool } from "../framework/tool.ts"
import { prime } from "../overview.ts"
import { contactsNeedingAttention, upcomingBirthdays, upcomingReminders } from "../reminders.ts"
import { markdown } from "./markdown.ts"

const CUT_SHORT = "\n\n(Cut short. The tools give the rest.)"
const MOST_CHARACTERS = RESULT_LIMIT - 2000

const read = (tool: Tool, args: Json = {}) =>
  Effect.map(Effect.flatMap(prepare(tool, args), execute), ({ json }) => json)

const rows = (tool: Tool, args: Json = {}) => Effect.map(read(tool, args), ({ data }) => data)

const page = (title: string, record: Json) => {
  const text = markdown(title, Record.filter(record, Predicate.isNotUndefined))
  return text.length > MOST_CHARACTERS ? cut(text, MOST_CHARACTERS) + CUT_SHORT : text
}

export const todayPage = Effect.gen(function* () {
  const { today, weekday, timezone, total_contacts, pending } = yield* read(prime)
  return page("Today", {
    date: today,
    weekday,
    timezone,
    total_contacts,
    ...(Predicate.isRecord(pending) && pending),
    needing_attention: yield* rows(contactsNeedingAttention, { per_page: 5 })
  })
})

export const weekPage = Effect.gen(function* () {
  const { today, weekday } = yield* read(prime)
  return page("This week", {
    today,
    weekday,
    interactions_of_the_last_7_days: yield* rows(activityList, { since: "7 days ago", until: "today" }),
    reminders_of_the_next_7_days: yield* rows(upcomingReminders, { days_ahead: 7 }),
    birthdays_of_the_next_14_days: yield* rows(upcomingBirthdays, { days_ahead: 14 }),
    needing_attention: yield* rows(contactsNeedingAttention, { per_page: 10 })
  })
})

/** On a person's own page, their rows need not say whose they are. */
const withoutOwner = (value: unknown): unknown => {
  if (Array.isArray(value)) return value.map(withoutOwner)
  return Predicate.isRecord(value) ? Record.remove(value, "contact_name") : value
}

/** `contact` is an id or a name. */
export const contactPage = (contact: string) =>
  Effect.map(read(contactGet, { contact_id: contact }), ({ name, id, ...profile }) =>
    page(String(name), { uri: `mob://contacts/${String(id)}`, ...Record.map(profile, withoutOwner) })
  )
