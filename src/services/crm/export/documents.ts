/** The text of each export, in pieces. Each must be run inside one transaction. */
import * as Effect from "effect/Effect"
import type * as Iterable from "effect/Iterable"
import * as Stream from "effect/Stream"
import { birthdayRecurrence, birthYearOf, monthDayOf } from "../../../domain/dates/birthday.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { mapKinds } from "../../../domain/records/kinds.ts"
import { recurrenceOf, Reminder } from "../../../domain/records/reminder.ts"
import { Task } from "../../../domain/records/task.ts"
import type { Kind } from "../../../domain/schema/kind.ts"
import { CALENDAR_END, CALENDAR_START, type CalendarEvent, NO_EVENTS, writeEvent } from "../../../formats/icalendar.ts"
import { mobDocument } from "../../../formats/json/mob.ts"
import { writeVcard } from "../../../formats/vcard/write.ts"
import { LIVE_REMINDER } from "../records/reminders.ts"
import { Settings } from "../records/settings.ts"
import { CELEBRATED, possessiveTitle } from "../reports/birthdays.ts"
import { pagesOf } from "../store/pages.ts"
import { contactIsLive } from "../store/rows.ts"
import { currentInstant } from "../store/store.ts"
import { cardPages } from "./cards.ts"

const between = <R>(start: string, pieces: Iterable<Stream.Stream<string, never, R>>, end: string) =>
  Stream.flatten(Stream.fromIterable([Stream.succeed(start), ...pieces, Stream.succeed(end)]))

const tableAsJson = <A, I, Id extends string>(kind: Kind<A, I, Id>) => {
  const pages = Stream.map(Stream.zipWithIndex(pagesOf(kind)), ([page, index]) =>
    mobDocument.records(
      page.map(({ id, contact_name, ...fields }) => ({ id, ...fields })),
      index === 0
    )
  )
  return between(mobDocument.startList(kind), [pages], mobDocument.endList)
}

export const jsonDocument = Stream.unwrap(
  Effect.gen(function* () {
    const start = mobDocument.start(yield* currentInstant, yield* (yield* Settings).get)
    return between(start, mapKinds(tableAsJson), mobDocument.end)
  })
)

export const vcardDocument = Stream.map(cardPages, (cards) => cards.map(writeVcard).join(""))

/** The header depends on the widest card, so the cards are gone through twice. */
export const csvDocument = Stream.unwrap(
  Effect.gen(function* () {
    const { widened, writeCsvHeader, writeCsvRows } = yield* Effect.promise(
      () => import("../../../formats/csv/write.ts")
    )
    const widths = yield* Stream.runFold(cardPages, [1, 1], (known: ReadonlyArray<number>, cards) =>
      cards.reduce(widened, known)
    )
    return between(writeCsvHeader(widths), [Stream.map(cardPages, (cards) => writeCsvRows(widths, cards))], "")
  })
)

/** Some calendar apps show nothing that began before this year. */
const EARLIEST_YEAR = 1900

const birthdayEvent = (contact: Contact): CalendarEvent => {
  const { id, birthday = "", updated_at } = contact
  const recurrence = birthdayRecurrence(monthDayOf(birthday) ?? "")
  const date = (birthYearOf(birthday) ?? 0) >= EARLIEST_YEAR ? birthday : recurrence.anchor_date
  const title = possessiveTitle(nameOf(contact), "birthday")
  return { uid: `birthday-${id}`, title, date, recurrence: { ...recurrence, anchor_date: date }, updated_at }
}

const titleWith = (title: string, name: string | undefined) =>
  name === undefined || title.includes(name) ? title : `${title} (${name})`

const eventsOf = <Row, R>(pages: Stream.Stream<ReadonlyArray<Row>, never, R>, toEvent: (row: Row) => CalendarEvent) =>
  Stream.map(pages, (page) => page.map((row) => writeEvent(toEvent(row))).join(""))

const events = Stream.flatten(
  Stream.make(
    eventsOf(pagesOf(Contact, [CELEBRATED]), birthdayEvent),
    eventsOf(
      pagesOf(Reminder, [LIVE_REMINDER, "r.is_auto_generated = 0", contactIsLive("r.contact_id")]),
      (reminder) => ({
        ...reminder,
        uid: `reminder-${reminder.id}`,
        title: titleWith(reminder.title, reminder.contact_name),
        date: reminder.reminder_date,
        recurrence: recurrenceOf(reminder)
      })
    ),
    eventsOf(
      pagesOf(Task, [
        "r.due_date IS NOT NULL AND r.status <> 'completed' AND r.deleted_at IS NULL",
        contactIsLive("r.contact_id")
      ]),
      (task) => ({
        ...task,
        uid: `task-${task.id}`,
        title: titleWith(task.title, task.contact_name),
        date: task.due_date ?? ""
      })
    )
  )
)

export const calendarDocument = between(
  CALENDAR_START,
  [
    Stream.orElseIfEmpty(
      Stream.filter(events, (text) => text !== ""),
      () => NO_EVENTS
    )
  ],
  CALENDAR_END
)
