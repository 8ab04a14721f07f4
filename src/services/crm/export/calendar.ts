/** The calendar's components, in pieces. It must be run inside one transaction. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { ANY_YEAR, birthdayKey, birthYearOf } from "../../../domain/dates/birthday.ts"
import { dateOfKey, yearIn } from "../../../domain/dates/yearly.ts"
import type { Moment } from "../../../domain/dates/zones.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { LifeEvent } from "../../../domain/records/life-event.ts"
import { recurrenceOf, Reminder } from "../../../domain/records/reminder.ts"
import { Task } from "../../../domain/records/task.ts"
import type { ShownOf } from "../../../domain/schema/kind.ts"
import { type CalendarEvent, writeEvent } from "../../../formats/icalendar.ts"
import { writeZone } from "../../../formats/icalendar-zone.ts"
import { LIVE_REMINDER } from "../records/reminders.ts"
import { Settings } from "../records/settings.ts"
import { CELEBRATED, possessiveTitle } from "../reports/birthdays.ts"
import { pagesOf } from "../store/pages.ts"
import { contactIsLive } from "../store/rows.ts"
import { tableOf } from "../store/table.ts"

/** Some calendar apps show nothing that began before this year. */
const EARLIEST_YEAR = 1900
/** Calendar apps have no rule for the Chinese calendar, so each of these years has an event of its own. */
const CHINESE_YEARS = 12

const IS_VISIBLE = `r.deleted_at IS NULL AND ${contactIsLive("r.contact_id")}`
const OWN_REMINDER = [LIVE_REMINDER, "r.is_auto_generated = 0", IS_VISIBLE]

/** From `since`, which may have no year, on its month and day. */
const everyYear = (since: string) => {
  const date = (birthYearOf(since) ?? 0) >= EARLIEST_YEAR ? since : `${ANY_YEAR}${since.slice(-6)}`
  return { date, recurrence: { anchor_date: date, frequency: "yearly" } } as const
}

const titleWith = (title: string, name: string | undefined) =>
  name === undefined || title.includes(name) ? title : `${title} (${name})`

const birthdayEvents = (
  contact: Contact,
  alarms: Pick<CalendarEvent, "days_before" | "alarm_time">,
  { today }: Moment
): Array<CalendarEvent> => {
  const { id, birthday = "", birthday_calendar, updated_at } = contact
  const event = { uid: `birthday-${id}`, title: possessiveTitle(nameOf(contact), "birthday"), ...alarms, updated_at }
  if (birthday_calendar !== "chinese") return [{ ...event, ...everyYear(birthday) }]
  const first = Math.max(yearIn(today, "chinese") - 1, birthYearOf(birthday) ?? 0)
  return Array.from({ length: CHINESE_YEARS }, (_, years) => ({
    ...event,
    uid: `${event.uid}-${first + years}`,
    date: dateOfKey(birthdayKey(birthday, "chinese") ?? "", first + years)
  }))
}

const anniversaryEvents = (event: ShownOf<typeof LifeEvent>): Array<CalendarEvent> => [
  {
    ...event,
    uid: `anniversary-${event.id}`,
    title: titleWith(event.title, event.contact_name),
    ...everyYear(event.occurred_at ?? "")
  }
]

const reminderEvents = (reminder: Reminder, { timezone }: Moment): Array<CalendarEvent> => [
  {
    ...reminder,
    uid: `reminder-${reminder.id}`,
    title: titleWith(reminder.title, reminder.contact_name),
    date: reminder.reminder_date,
    recurrence: recurrenceOf(reminder),
    timezone
  }
]

const taskEvents = (task: ShownOf<typeof Task>): Array<CalendarEvent> => [
  { ...task, uid: `task-${task.id}`, title: titleWith(task.title, task.contact_name), date: task.due_date ?? "" }
]

const eventsOf = <Row, R>(
  pages: Stream.Stream<ReadonlyArray<Row>, never, R>,
  toEvents: (row: Row) => ReadonlyArray<CalendarEvent>
) => Stream.map(pages, (page) => page.flatMap(toEvents).map(writeEvent).join(""))

export const calendarComponents = Stream.unwrap(
  Effect.gen(function* () {
    const settings = yield* Settings
    const now = yield* settings.now
    const { birthday_days_before } = yield* settings.get
    const reminders = yield* tableOf(Reminder)
    const timed = yield* reminders.count([...OWN_REMINDER, "coalesce(r.snoozed_time, r.time) IS NOT NULL"])
    const asking = yield* reminders.select({
      where: ["r.is_auto_generated = 1 AND (r.days_before IS NOT NULL OR r.time IS NOT NULL) AND r.deleted_at IS NULL"]
    })
    const own = new Map<string, Reminder>(asking.map((reminder) => [reminder.contact_id, reminder]))
    const alarmsFor = ({ id }: Contact) => ({
      days_before: own.get(id)?.days_before ?? birthday_days_before,
      alarm_time: own.get(id)?.time
    })
    return Stream.succeed(timed > 0 ? writeZone(now) : "").pipe(
      Stream.concat(
        eventsOf(pagesOf(Contact, [CELEBRATED]), (contact) => birthdayEvents(contact, alarmsFor(contact), now))
      ),
      Stream.concat(eventsOf(pagesOf(LifeEvent, ["r.yearly_key IS NOT NULL", IS_VISIBLE]), anniversaryEvents)),
      Stream.concat(eventsOf(pagesOf(Reminder, OWN_REMINDER), (reminder) => reminderEvents(reminder, now))),
      Stream.concat(
        eventsOf(pagesOf(Task, ["r.due_date IS NOT NULL AND r.status <> 'completed'", IS_VISIBLE]), taskEvents)
      )
    )
  })
)
