/** Where an agenda's entries come from. Each source reads only its span, through an index. */
import * as Effect from "effect/Effect"
import { birthYearOf } from "../../../domain/dates/birthday.ts"
import { addDays, DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { dateOfKey, type KeyRange, keyRanges } from "../../../domain/dates/yearly.ts"
import { dateAt, instantOf, type Moment, timeAt } from "../../../domain/dates/zones.ts"
import { Activity } from "../../../domain/records/activity.ts"
import { anniversaryKey, LifeEvent } from "../../../domain/records/life-event.ts"
import { Reminder, timeOn, turnsBetween } from "../../../domain/records/reminder.ts"
import { Task } from "../../../domain/records/task.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Shown } from "../../../domain/schema/kind.ts"
import type { AgendaRow } from "../../../domain/views.ts"
import { CrmDatabase } from "../../database.ts"
import { peopleLookup } from "../people/lookup.ts"
import { eventsNaming } from "../records/life-events.ts"
import { LIVE_REMINDER } from "../records/reminders.ts"
import { type Store, storeOf } from "../store/store.ts"
import type { Conditions } from "../store/table.ts"
import { Birthdays, possessiveTitle } from "./birthdays.ts"

/** The date of a life event may be only its month. */
export interface AgendaEntry extends Omit<AgendaRow, "days_until"> {
  readonly participants?: ReadonlyArray<object>
}

interface Wanted {
  readonly from: string
  readonly to: string
  readonly now: Moment
  readonly contactId?: ContactId
  /** A source may stop after its first so many. */
  readonly most: number
}

type Source = (
  wanted: Wanted
) => Effect.Effect<{ readonly entries: ReadonlyArray<AgendaEntry>; readonly total: number }>

const about = ({ id, title, contact_id, contact_name }: Omit<AgendaEntry, "date" | "type">) => ({
  id,
  title,
  contact_id,
  contact_name
})

export const turnEntry = (reminder: Reminder, date: string): AgendaEntry => ({
  date,
  time: timeOn(reminder, date),
  type: "reminder",
  ...about(reminder)
})

const whole = (entries: ReadonlyArray<AgendaEntry>) => ({ entries, total: entries.length })

const firstOf = Effect.fnUntraced(function* <A, I, Id extends string>(
  store: Store<A, I, Id>,
  query: { readonly where: Conditions; readonly orderBy: string; readonly limit: number },
  entryOf: (record: Shown<A, Id>) => AgendaEntry
) {
  const entries = (yield* store.select(query)).map(entryOf)
  return { entries, total: entries.length < query.limit ? entries.length : yield* store.count(query.where) }
})

export const agendaSources = Effect.gen(function* () {
  const { sql, all } = yield* CrmDatabase
  const birthdays = yield* Birthdays
  const reminders = yield* storeOf(Reminder)
  const tasks = yield* storeOf(Task)
  const events = yield* storeOf(LifeEvent)
  const activities = yield* storeOf(Activity)
  const lookUp = yield* peopleLookup

  const birthdaysIn: Source = Effect.fnUntraced(function* ({ from, to, now, contactId, most }) {
    const where = ({ year }: KeyRange) => [
      contactId && sql`r.id = ${contactId}`,
      from < now.today && sql`(r.birthday LIKE '--%' OR substr(r.birthday, 1, 4) <= ${String(year)})`
    ]
    const { rows, total } = yield* birthdays.inRanges(yield* birthdays.between(from, to), most, where)
    const entries = rows.map(({ id, name, date, age_turning }): AgendaEntry => {
      const title = possessiveTitle(name, "birthday")
      return { date, type: "birthday", id, title, contact_id: id, contact_name: name, age_turning }
    })
    return { entries, total }
  })

  const anniversaries: Source = Effect.fnUntraced(function* ({ from, to, contactId }) {
    const entries: Array<AgendaEntry> = []
    for (const { year, first, last } of keyRanges("gregorian", from, to)) {
      const where = [sql`r.yearly_key BETWEEN ${first} AND ${last}`, contactId && eventsNaming(sql, contactId)]
      for (const event of yield* events.select({ where, orderBy: "r.yearly_key, r.id" })) {
        const since = birthYearOf(event.occurred_at ?? "")
        if (since !== undefined && since >= year) continue
        const date = dateOfKey(anniversaryKey(event) ?? "", year)
        entries.push({ date, type: "anniversary", ...about(event), years: since && year - since })
      }
    }
    return whole(entries)
  })

  const lifeEvents: Source = ({ from, to, contactId, most }) => {
    const start = from.endsWith("-01") ? from.slice(0, 7) : from
    const where = [
      sql`r.occurred_at BETWEEN ${start} AND ${to} AND length(r.occurred_at) > 4`,
      contactId && eventsNaming(sql, contactId)
    ]
    return firstOf(events, { where, orderBy: "r.occurred_at, r.id", limit: most }, (event) => ({
      date: event.occurred_at ?? "",
      type: "life_event",
      ...about(event)
    }))
  }

  const ownReminders = ({ contactId }: Wanted) => [
    LIVE_REMINDER,
    "r.is_auto_generated = 0",
    reminders.having("contact_id", contactId)
  ]

  const oneTimeReminders: Source = (wanted) => {
    const { from, to, now, most } = wanted
    const dates = sql`r.reminder_date BETWEEN ${from === now.today ? "" : from} AND ${to}`
    const where = [...ownReminders(wanted), "r.frequency = 'one_time'", dates]
    const orderBy = "r.reminder_date, r.time NULLS FIRST, r.id"
    return firstOf(reminders, { where, orderBy, limit: most }, (reminder) =>
      turnEntry(reminder, reminder.reminder_date)
    )
  }

  /** However many turns one has missed, it is overdue once. */
  const recurringReminders: Source = Effect.fnUntraced(function* (wanted) {
    const { from, to, now, most } = wanted
    const where = [...ownReminders(wanted), "r.frequency <> 'one_time'", sql`r.reminder_date <= ${to}`]
    const entries: Array<AgendaEntry> = []
    let total = 0
    for (const reminder of yield* reminders.select({ where, orderBy: "r.reminder_date, r.id" })) {
      const isOverdue = from === now.today && reminder.reminder_date < from
      const dates = [...(isOverdue ? [reminder.reminder_date] : []), ...turnsBetween(reminder, from, to)]
      entries.push(...dates.slice(0, most).map((date) => turnEntry(reminder, date)))
      total += dates.length
    }
    return { entries, total }
  })

  const dueTasks: Source = ({ from, to, contactId, most }) => {
    const where = [
      sql`r.status <> 'completed' AND r.due_date BETWEEN ${from} AND ${to}`,
      tasks.having("contact_id", contactId)
    ]
    return firstOf(tasks, { where, orderBy: "r.due_date, r.id", limit: most }, (task) => ({
      date: task.due_date ?? "",
      type: "task",
      ...about(task)
    }))
  }

  /** An interaction is a plan until it has happened. One for today that has no time stays a plan all day. */
  const plans: Source = Effect.fnUntraced(function* ({ from, to, now, contactId }) {
    const earliest = instantOf(Math.max(now.millis, Date.parse(from) - 2 * DAY_MILLIS))
    const where = [
      sql`r.id IN (
        SELECT id FROM activities WHERE deleted_at IS NULL AND occurred_at > ${earliest} AND occurred_at <= ${addDays(to, 3)}
        UNION ALL SELECT id FROM activities
          WHERE deleted_at IS NULL AND occurred_on BETWEEN ${now.today} AND ${to} AND occurred_at > created_at)`,
      contactId && sql`r.id IN (SELECT activity_id FROM activity_participants WHERE contact_id = ${contactId})`
    ]
    const found = yield* activities.select({ where, orderBy: "r.occurred_at, r.id" })
    if (found.length === 0) return whole([])
    const people = yield* lookUp(found.flatMap((plan) => plan.participant_contact_ids))
    const types = yield* all(sql<{ id: string; name: string }>`SELECT id, name FROM activity_types`)
    const entries = found.map(({ id, title, type, occurred_at, occurred_on, ...plan }): AgendaEntry => {
      const participants = people(plan.participant_contact_ids)
      const person = participants.find((one) => one.id === contactId) ?? participants[0]
      return {
        date: occurred_on ?? dateAt(Date.parse(occurred_at), now.timezone),
        time: occurred_on === undefined ? timeAt(Date.parse(occurred_at), now.timezone) : undefined,
        type: "activity",
        id,
        title: title ?? types.find((one) => one.id === plan.activity_type_id)?.name ?? type.replace("_", " "),
        contact_id: person?.id,
        contact_name: person?.name,
        participants: participants.length > 1 ? participants : undefined
      }
    })
    return whole(entries.filter(({ date }) => from <= date && date <= to))
  })

  return [birthdaysIn, anniversaries, lifeEvents, oneTimeReminders, recurringReminders, dueTasks, plans]
})
