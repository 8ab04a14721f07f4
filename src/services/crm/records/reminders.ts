import * as Effect from "effect/Effect"
import { addDays, daysBetween, isRealDate } from "../../../domain/dates/calendar.ts"
import { Conflict, InvalidInput, refuse } from "../../../domain/errors.ts"
import { completed, moved, rescheduled, snoozed, withStatus } from "../../../domain/records/reminder-moves.ts"
import {
  isOpen,
  presentReminder,
  Reminder,
  type ReminderFields,
  withTimeApart
} from "../../../domain/records/reminder.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Changes } from "../../../domain/schema/kind.ts"
import { type ListOptions, mapPage, type Paging } from "../../../domain/schema/paging.ts"
import { CrmDatabase } from "../../database.ts"
import { storeOf } from "../store/store.ts"
import { eachAs, viewOf } from "../store/view.ts"
import { repeatNoter } from "./repeats.ts"
import { Settings } from "./settings.ts"

/** The reminders in `reminders r` that are still to be raised. */
export const LIVE_REMINDER = "r.status IN ('active', 'snoozed') AND r.is_silenced = 0 AND r.deleted_at IS NULL"

export const UPCOMING_REMINDER_DAYS = 14

const SOONEST_FIRST = "r.reminder_date, r.time NULLS FIRST, r.id"

interface ReminderFilter extends ListOptions {
  readonly contact_id?: ContactId
  readonly status?: Reminder["status"]
}

const checkInterval = (frequency: Reminder["frequency"], interval = 1) =>
  frequency === "one_time" && interval > 1
    ? Effect.fail(new InvalidInput({ message: "interval needs frequency: weekly, monthly or yearly." }))
    : Effect.void

export class Reminders extends Effect.Service<Reminders>()("Reminders", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const settings = yield* Settings
    const store = yield* storeOf(Reminder)
    const view = viewOf(store, eachAs(presentReminder))
    const notingRepeats = yield* repeatNoter(store, {
      isOpen: LIVE_REMINDER,
      titleOf: ({ title }) => title,
      cluesOf: ({ title, reminder_date, frequency }) => ({ title, reminder_date, frequency })
    })

    const change = <E>(
      id: string,
      changesTo: (reminder: Reminder, today: string) => Effect.Effect<Partial<Reminder>, E>
    ) =>
      Effect.gen(function* () {
        const { today } = yield* settings.now
        const reminder = yield* store.get(id)
        return yield* view.show(store.save(reminder, yield* changesTo(reminder, today)))
      })

    /** The open reminders from `from` to `to`, in days from today. With no `from`, the overdue ones too. */
    const due = Effect.fnUntraced(function* (today: string, from: number | undefined, to: number, paging: Paging) {
      const where = [
        LIVE_REMINDER,
        sql`r.reminder_date <= ${addDays(today, to)}`,
        from !== undefined && sql`r.reminder_date >= ${addDays(today, from)}`
      ]
      return mapPage(yield* view.list({ where, orderBy: SOONEST_FIRST }, paging), (reminder) => ({
        ...reminder,
        days_until: daysBetween(today, reminder.reminder_date),
        is_overdue: reminder.reminder_date < today
      }))
    })

    return {
      ...view.basics,
      due,

      create: Effect.fnUntraced(function* (given: ReminderFields) {
        const fields = withTimeApart(given)
        yield* checkInterval(fields.frequency, fields.interval)
        const reminder = yield* view.show(store.create({ ...fields, anchor_date: fields.reminder_date }))
        return yield* notingRepeats(reminder, reminder.title)
      }),

      update: (id: string, { status, ...changes }: Changes<ReminderFields>) =>
        change(
          id,
          Effect.fnUntraced(function* (before, today) {
            const revised = yield* store.revise(before, withTimeApart(changes))
            yield* checkInterval(revised.frequency, changes.interval)
            const schedule = rescheduled(before, revised)
            const isHandedOver = revised.contact_id !== before.contact_id
            if (before.is_auto_generated && (schedule || isHandedOver || revised.title !== before.title)) {
              return yield* new Conflict({
                message:
                  "This reminder follows the contact's name and birthday. Change those with contact_update, or snooze it."
              })
            }
            const after = {
              ...revised,
              ...schedule,
              ...(revised.time !== before.time && { snoozed_time: undefined }),
              ...(isHandedOver && { is_silenced: false })
            }
            return { ...after, ...(status && withStatus(after, status, today)) }
          })
        ),

      /** With `turn`, the turns after that day stay open, even those that are past. */
      complete: (id: string, turn?: string) =>
        change(id, (reminder, today) => Effect.succeed(completed(reminder, turn ?? today))),

      snooze: (id: string, date: string) =>
        change(id, (reminder, today) =>
          date < today
            ? Effect.fail(new InvalidInput({ message: `new_date ${date} is in the past. Send today or a later date.` }))
            : Effect.succeed(snoozed(reminder, date, today))
        ),

      /** Counted from its own date. Of a recurring reminder only this turn moves. */
      move: (id: string, days: number) =>
        change(id, (reminder, today) => {
          const date = addDays(reminder.reminder_date, days)
          if (date < today || !isRealDate(date))
            return refuse(
              `It is due on ${reminder.reminder_date}, so that gives no date to come. Send a reminder_date.`
            )
          if (days < 0 && reminder.frequency !== "one_time")
            return refuse(
              "One turn of a recurring reminder can only be put off. Update reminder_date to move them all."
            )
          return Effect.succeed(moved(reminder, date, today))
        }),

      dismiss: (id: string) => change(id, () => Effect.succeed({ status: "dismissed" })),

      /** Keeps the contact's open reminders from being raised, or lets them be again. */
      silence: Effect.fnUntraced(function* (contactId: ContactId, is_silenced: boolean) {
        const theirs = yield* store.table.select({ where: [store.having("contact_id", contactId)] })
        for (const reminder of theirs)
          yield* store.table.save(reminder, { is_silenced: is_silenced && isOpen(reminder) })
      }),

      list: (filter: ReminderFilter) => {
        const where = [store.having("contact_id", filter.contact_id), store.having("status", filter.status)]
        return view.list({ where, orderBy: `r.status IN ('completed', 'dismissed'), ${SOONEST_FIRST}` }, filter)
      },

      upcoming: (filter: Paging & { readonly days_ahead: number; readonly include_overdue: boolean }) =>
        Effect.flatMap(settings.now, ({ today }) =>
          due(today, filter.include_overdue ? undefined : 0, filter.days_ahead, filter)
        )
    }
  })
}) {}
