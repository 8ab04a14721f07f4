/** Done and Snooze for the one turn of a reminder that a message told of. */
import * as Effect from "effect/Effect"
import { addDays } from "../../../domain/dates/calendar.ts"
import { dateAt, instantAt, type Moment, timeAt } from "../../../domain/dates/zones.ts"
import { Conflict, InvalidInput } from "../../../domain/errors.ts"
import { type Reminder, timeOn, turnsBetween } from "../../../domain/records/reminder.ts"
import { ownId, reminderOn } from "../reports/mentioned.ts"
import { Reminders } from "./reminders.ts"
import { Settings } from "./settings.ts"

export interface Turn {
  readonly reminder: Reminder
  readonly date: string
  /** Whom it is about, unless that is the user. */
  readonly person?: string
  /** Each choice of snooze, with the day or the day and time that it means. None is earlier than the turn. */
  readonly snoozes: ReadonlyArray<{ readonly name: string; readonly label: string; readonly until: string }>
}

const HOUR_MILLIS = 3_600_000

const choicesFor = (reminder: Reminder, date: string, { millis, today, timezone }: Moment): Turn["snoozes"] => {
  if (date > today) {
    return [
      { name: "day", label: "A day later", until: addDays(date, 1) },
      { name: "week", label: "A week later", until: addDays(date, 7) }
    ]
  }
  const dueAt = Date.parse(instantAt(date, timeOn(reminder, date) ?? "00:00", timezone))
  const later = Math.max(millis, dueAt) + HOUR_MILLIS
  return [
    {
      name: "hour",
      label: dueAt > millis ? "An hour later" : "In an hour",
      until: `${dateAt(later, timezone)}T${timeAt(later, timezone)}`
    },
    { name: "day", label: "Tomorrow", until: addDays(today, 1) },
    { name: "week", label: "In a week", until: addDays(today, 7) }
  ]
}

/** A reminder has one date, so a snooze that passed its next turn would swallow that. */
const snoozesOf = (reminder: Reminder, date: string, now: Moment) => {
  const choices = choicesFor(reminder, date, now)
  const from = date < now.today ? now.today : addDays(date, 1)
  const [next] = turnsBetween(reminder, from, addDays(from, 7))
  if (next === now.today) return []
  return choices.filter(({ until }) => next === undefined || until.slice(0, 10) <= next)
}

export const openTurn = Effect.fnUntraced(function* (id: string, date: string) {
  const now = yield* (yield* Settings).now
  const reminder = yield* reminderOn(id, date)
  if (reminder === undefined) return yield* new Conflict({ message: "This reminder has been done, moved or deleted." })
  if (date > now.today && turnsBetween(reminder, now.today, date)[0] !== date)
    return yield* new Conflict({
      message: "This reminder comes round once more before that day. Deal with that turn first."
    })
  const person = reminder.contact_id === (yield* ownId) ? undefined : reminder.contact_name
  return { reminder, date, person, snoozes: snoozesOf(reminder, date, now) } satisfies Turn
})

/** `choice` is `done` or a snooze's name. Gives the reminder as it then is. */
export const answerTurn = Effect.fnUntraced(function* (id: string, date: string, choice: string) {
  const reminders = yield* Reminders
  const { snoozes } = yield* openTurn(id, date)
  if (choice === "done") return yield* reminders.complete(id, date)
  const snooze = snoozes.find(({ name }) => name === choice)
  return yield* snooze
    ? reminders.snooze(id, snooze.until)
    : new InvalidInput({ message: "Choose Done, or how long to snooze." })
})
