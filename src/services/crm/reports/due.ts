/** What one CRM has to tell its owner now, and when it next may have. Run it inside a transaction. */
import * as Effect from "effect/Effect"
import { addDays, DAY_MILLIS } from "../../../domain/dates/calendar.ts"
import { occurrenceOnOrAfter } from "../../../domain/dates/recurrence.ts"
import { keyRanges } from "../../../domain/dates/yearly.ts"
import { dateAt, daysBefore, instantAt, instantOf, type Moment } from "../../../domain/dates/zones.ts"
import type { Mention } from "../../../domain/delivery/message.ts"
import { LifeEvent } from "../../../domain/records/life-event.ts"
import { recurrenceOf, Reminder, timeOn, turnsBetween } from "../../../domain/records/reminder.ts"
import { DIGEST_TIME } from "../../../domain/records/settings.ts"
import { Task } from "../../../domain/records/task.ts"
import { CrmDatabase } from "../../database.ts"
import { BIRTHDAY_NOTICE_DAYS } from "../records/notices-ahead.ts"
import { LIVE_REMINDER } from "../records/reminders.ts"
import { Settings } from "../records/settings.ts"
import { storeOf } from "../store/store.ts"
import { tableOf } from "../store/table.ts"
import { Attention } from "./attention.ts"
import { Birthdays } from "./birthdays.ts"

export interface Due extends Mention {
  /** When it fell due. */
  readonly at: string
  /** What is remembered once it is told. The first is its own, and the others are those of what it overtakes. */
  readonly keys: readonly [string, ...Array<string>]
  /** It goes at its own time, with no need of a digest. */
  readonly isTimed?: boolean
}

interface Told {
  /** Nothing that fell due before this is wanted. */
  readonly since: string
  /** The last day that has had its digest. */
  readonly digestedThrough: string | null
  /** Whether that digest had nothing to tell, and so was never sent. */
  readonly wasEmpty: boolean
  /** When each key was told. */
  readonly keys: ReadonlyMap<string, string>
}

interface Asked extends Told {
  readonly now: Moment
  /** The days whose digest is due, the latest last. */
  readonly days: ReadonlyArray<string>
  readonly digestAt: (day: string) => string
}

export const MOST_DAYS_LATE = 7
/** No change of zone takes the date further back. A digest from later than this was sent by a wrong clock. */
const MOST_DAYS_BACK = 2
const MOST_QUIET = 3
export const LAPSE_KEY = "follow_up"

const due = (mention: Mention, at: string, mark = ""): Due => ({
  ...mention,
  at,
  keys: [`${mention.type} ${mention.id} ${mention.date}${mark}`]
})

const endOf = (day: string, { timezone }: Moment) => instantAt(addDays(day, 1), "00:00", timezone)

const birthdaysDue = Effect.fnUntraced(function* ({ now, days, digestAt }: Asked) {
  const { sql } = yield* CrmDatabase
  const birthdays = yield* Birthdays
  const { birthday_days_before = [BIRTHDAY_NOTICE_DAYS] } = yield* (yield* Settings).get
  const asking = yield* (yield* tableOf(Reminder)).select({
    where: [
      "r.is_auto_generated = 1 AND (r.days_before IS NOT NULL OR r.status = 'dismissed' OR r.deleted_at IS NOT NULL)"
    ]
  })
  const reminders = new Map(asking.map((reminder) => [reminder.contact_id, reminder]))
  const isWanted = (own: Reminder | undefined, date: string, ahead: number) => {
    if (own?.deleted_at !== undefined || (own?.status === "dismissed" && own.reminder_date === date)) return false
    return ahead === 0 || (own?.days_before ?? birthday_days_before).includes(ahead)
  }
  const found: Array<Due> = []
  for (const ahead of new Set([0, ...birthday_days_before, ...asking.flatMap(({ days_before = [] }) => days_before)])) {
    for (const day of days) {
      const date = addDays(day, ahead)
      // Nobody needs warning of their own.
      const wasKnown = () => [
        ahead === 0 ? sql`r.created_at < ${endOf(day, now)}` : sql`r.created_at < ${digestAt(day)} AND r.is_me = 0`
      ]
      const { rows } = yield* birthdays.inRanges(
        yield* birthdays.between(date, date),
        Number.MAX_SAFE_INTEGER,
        wasKnown
      )
      for (const { id } of rows) {
        if (isWanted(reminders.get(id), date, ahead))
          found.push(due({ type: "birthday", id, date }, digestAt(day), `/${ahead}`))
      }
    }
  }
  return found
})

const anniversariesAndTasksDue = Effect.fnUntraced(function* ({ now, days, digestAt }: Asked) {
  const { sql } = yield* CrmDatabase
  const [events, tasks] = [yield* storeOf(LifeEvent), yield* storeOf(Task)]
  const found: Array<Due> = []
  for (const date of days) {
    const wasKnown = sql`r.created_at < ${endOf(date, now)}`
    for (const { first, last } of keyRanges("gregorian", date, date)) {
      for (const { id } of yield* events.select({ where: [sql`r.yearly_key BETWEEN ${first} AND ${last}`, wasKnown] }))
        found.push(due({ type: "anniversary", id, date }, digestAt(date)))
    }
    for (const { id } of yield* tasks.select({
      where: [sql`r.status <> 'completed' AND r.due_date = ${date}`, wasKnown]
    }))
      found.push(due({ type: "task", id, date }, digestAt(date)))
  }
  return found
})

/** Someone is named again only for a lapse that began after the last telling, however late a talk was logged. */
const lapsesDue = Effect.fnUntraced(function* ({ now, days, digestAt, keys }: Asked) {
  const { sql, all } = yield* CrmDatabase
  const date = days.at(-1) ?? now.today
  const { inactivity_days } = yield* (yield* Settings).get
  const quiet = yield* all(sql<{ id: string; quiet_since: string; lapses_at: string | null }>`
    SELECT r.id, r.quiet_since, r.lapses_at FROM contacts r WHERE ${yield* (yield* Attention).lapsed(now)}
    ORDER BY r.is_favorite DESC, r.quiet_since, r.id`)
  return quiet
    .filter(({ id, quiet_since, lapses_at }) => {
      const began = lapses_at ?? instantOf(Date.parse(quiet_since) + inactivity_days * DAY_MILLIS)
      return (keys.get(`${LAPSE_KEY} ${id}`) ?? "") < began
    })
    .slice(0, MOST_QUIET)
    .map(({ id }): Due => ({ type: "follow_up", id, date, at: digestAt(date), keys: [`${LAPSE_KEY} ${id}`] }))
})

/** A birthday's own reminder says more than the birthday only when it has a time or was put off. */
const addsToBirthday = (reminder: Reminder, date: string) => {
  const recurrence = recurrenceOf(reminder)
  return timeOn(reminder, date) !== undefined || (recurrence && occurrenceOnOrAfter(recurrence, date) !== date)
}

/** The turns from a week ago to the day after tomorrow, each with the instant at which it is due. */
const turnsOf = (reminder: Reminder, { now, digestAt }: Asked) =>
  turnsBetween(reminder, addDays(now.today, -MOST_DAYS_LATE), addDays(now.today, 2))
    .filter((date) => !reminder.is_auto_generated || addsToBirthday(reminder, date))
    .map((date): Due => {
      const time = timeOn(reminder, date)
      const turn = due(
        { type: "reminder", id: reminder.id, date },
        time ? instantAt(date, time, now.timezone) : digestAt(date)
      )
      return { ...turn, keys: [`${turn.keys[0]} ${time ?? "all day"}`, ...turn.keys], isTimed: time !== undefined }
    })

const remindersDue = (reminder: Reminder, asked: Asked) => {
  const { now, days, digestAt, keys } = asked
  const { id, created_at, updated_at, days_before = [], is_auto_generated } = reminder
  const turns = turnsOf(reminder, asked).flatMap((turn) => {
    // A turn comes up a second time only if it was put off to a time that was then still ahead, as by a snooze.
    const isOver = (toldAt?: string) => toldAt !== undefined && (toldAt >= turn.at || updated_at.slice(0, 16) > turn.at)
    if (turn.keys.some((key) => isOver(keys.get(key)))) return []
    if (!turn.isTimed) return turn.date <= (days.at(-1) ?? "") && created_at < endOf(turn.date, now) ? [turn] : []
    if (turn.at <= now.instant) return created_at.slice(0, 16) <= turn.at ? [turn] : []
    const isLaterToday = days.includes(turn.date) && !is_auto_generated
    return isLaterToday ? [due({ type: "reminder", id, date: turn.date }, digestAt(turn.date), "/0")] : []
  })
  const notices = days
    .filter((day) => !is_auto_generated && created_at < digestAt(day))
    .flatMap((day) =>
      days_before
        .filter((ahead) => ahead > 0 && turnsBetween(reminder, addDays(day, ahead), addDays(day, ahead)).length > 0)
        .map((ahead) => due({ type: "reminder", id, date: addDays(day, ahead) }, digestAt(day), `/${ahead}`))
    )
  return [...turns, ...notices]
}

/** The last day that needs no digest. One whose digest was empty is open again if its time is now ahead. */
const lastDigested = ({ digestedThrough, wasEmpty }: Told, now: Moment, digestAt: Asked["digestAt"]) => {
  if (digestedThrough === null || digestedThrough > addDays(now.today, MOST_DAYS_BACK)) return ""
  const isOpenAgain = wasEmpty && digestAt(digestedThrough) > now.instant
  return isOpenAgain ? addDays(digestedThrough, -1) : digestedThrough
}

export const whatIsDue = Effect.fnUntraced(function* (told: Told) {
  const { sql } = yield* CrmDatabase
  const settings = yield* Settings
  const reminders = yield* storeOf(Reminder)
  const now = yield* settings.now
  const { digest_time = DIGEST_TIME } = yield* settings.get
  const digestAt = (day: string) => instantAt(day, digest_time, now.timezone)

  const [, since = ""] = [told.since, daysBefore(now, MOST_DAYS_LATE)].sort()
  const digested = lastDigested(told, now, digestAt)
  const days: Array<string> = []
  let nextDay = dateAt(Date.parse(since), now.timezone)
  for (; nextDay <= digested || digestAt(nextDay) <= now.instant; nextDay = addDays(nextDay, 1))
    if (nextDay > digested && digestAt(nextDay) >= since) days.push(nextDay)
  const asked: Asked = { ...told, now, days, digestAt }

  const isNear = sql`r.reminder_date <= ${addDays(now.today, 2)}
    AND (r.frequency <> 'one_time' OR r.reminder_date >= ${addDays(now.today, -MOST_DAYS_LATE)})`
  const where = [LIVE_REMINDER, days.length > 0 ? sql`(${isNear} OR r.days_before IS NOT NULL)` : isNear]
  const sources = days.length > 0 ? [birthdaysDue(asked), anniversariesAndTasksDue(asked), lapsesDue(asked)] : []
  const found = [
    ...(yield* Effect.all(sources)).flat(),
    ...(yield* reminders.select({ where })).flatMap((reminder) => remindersDue(reminder, asked))
  ]
  // Those of people in the trash count here, since taking someone out of it changes no reminder.
  const timesAhead = (yield* reminders.table.select({ where: [LIVE_REMINDER, isNear] }))
    .flatMap((reminder) => turnsOf(reminder, asked))
    .filter(({ isTimed, at }) => isTimed && at > now.instant)

  const nextAt = timesAhead.reduce((soonest, { at }) => (at < soonest ? at : soonest), digestAt(nextDay))
  const untold = found.filter(
    ({ type, at, keys: [key] }) => at >= since && (type === "follow_up" || !told.keys.has(key))
  )
  return {
    due: untold,
    digestedThrough: days.at(-1) ?? (digested || null),
    wasEmpty:
      days.length > 0 ? untold.every(({ isTimed }) => isTimed) : told.wasEmpty && digested === told.digestedThrough,
    nextAt,
    isNextTimed: timesAhead.some(({ at }) => at === nextAt)
  }
})
