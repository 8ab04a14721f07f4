/** What a message says, read when it is sent. Whatever has been done, moved or deleted since it fell due is left out. */
import * as Effect from "effect/Effect"
import * as Order from "effect/Order"
import { daysBetween } from "../../../domain/dates/calendar.ts"
import { daysSince, type Moment } from "../../../domain/dates/zones.ts"
import type { Item, Mention } from "../../../domain/delivery/message.ts"
import { Gift } from "../../../domain/records/gift.ts"
import { Reminder, turnsBetween } from "../../../domain/records/reminder.ts"
import { CrmDatabase } from "../../database.ts"
import { LIVE_REMINDER } from "../records/reminders.ts"
import { NEWEST_FIRST, storeOf } from "../store/store.ts"
import { type AgendaEntry, agendaSources, turnEntry } from "./agenda-sources.ts"
import { Attention } from "./attention.ts"

const MOST_GIFT_IDEAS = 5

/** The reminder, if it still has a turn on that day. */
export const reminderOn = Effect.fnUntraced(function* (id: string, date: string) {
  const { sql } = yield* CrmDatabase
  const found = yield* (yield* storeOf(Reminder)).select({ where: [sql`r.id = ${id}`, LIVE_REMINDER] })
  return found.find((reminder) => turnsBetween(reminder, date, date).length > 0)
})

const lapseOf = Effect.fnUntraced(function* (id: string, now: Moment) {
  const { sql, first } = yield* CrmDatabase
  const row = yield* first(sql<{ name: string; quiet_since: string }>`
    SELECT r.name, r.quiet_since FROM contacts r WHERE r.id = ${id} AND ${yield* (yield* Attention).lapsed(now)}`)
  if (row === undefined) return undefined
  const days_since_interaction = daysSince(row.quiet_since, now)
  return { title: `Catch up with ${row.name}`, contact_id: id, contact_name: row.name, days_since_interaction }
})

const giftIdeasFor = Effect.fnUntraced(function* (contactId: string) {
  const gifts = yield* storeOf(Gift)
  const where = [gifts.having("contact_id", contactId), "r.status = 'idea' AND r.direction = 'giving'"]
  const ideas = yield* gifts.select({ where, orderBy: NEWEST_FIRST, limit: MOST_GIFT_IDEAS })
  return ideas.length > 0 ? ideas.map(({ name }) => name) : undefined
})

/** The id of the user's own card, if they have one. */
export const ownId = Effect.gen(function* () {
  const { sql, first } = yield* CrmDatabase
  return (yield* first(sql<{ id: string }>`SELECT id FROM contacts WHERE is_me = 1`))?.id
})

/** By date and time, and then favourites first. */
export const itemsFor = Effect.fnUntraced(function* (mentions: ReadonlyArray<Mention>, now: Moment) {
  const sources = yield* agendaSources
  const agenda = new Map<string, AgendaEntry>()
  const keyOf = ({ type, id, date }: Mention | AgendaEntry) => `${type} ${id} ${date}`
  for (const day of new Set(mentions.map(({ date }) => date))) {
    for (const source of sources) {
      const { entries } = yield* source({ from: day, to: day, now, most: Number.MAX_SAFE_INTEGER })
      for (const entry of entries) agenda.set(keyOf(entry), entry)
    }
  }

  const detailsOf = Effect.fnUntraced(function* (mention: Mention) {
    const { type, id, date } = mention
    if (type === "follow_up") return yield* lapseOf(id, now)
    // The agenda leaves out a birthday's own reminder.
    if (type === "reminder") return yield* Effect.map(reminderOn(id, date), (found) => found && turnEntry(found, date))
    const entry = agenda.get(keyOf(mention))
    return entry && type === "birthday" ? { ...entry, gift_ideas: yield* giftIdeasFor(id) } : entry
  })

  const items: Array<Item> = []
  for (const mention of new Map(mentions.map((one) => [keyOf(one), one])).values()) {
    const details = yield* detailsOf(mention)
    if (details) items.push({ ...details, ...mention, days_until: daysBetween(now.today, mention.date) })
  }
  const { sql, all } = yield* CrmDatabase
  const favourites = new Set(
    (yield* all(sql<{ id: string }>`SELECT id FROM contacts WHERE is_favorite = 1`)).map(({ id }) => id)
  )
  const placeOf = ({ date, time = "", contact_id = "" }: Item) =>
    `${date} ${time} ${favourites.has(contact_id) ? 0 : 1}`
  return items.sort(Order.mapInput(Order.string, placeOf))
})
