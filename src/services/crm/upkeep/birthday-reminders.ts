import * as Effect from "effect/Effect"
import { birthdayRecurrence, nextBirthday } from "../../../domain/dates/birthday.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import { CrmDatabase } from "../../database.ts"
import { Settings } from "../records/settings.ts"
import { type BirthdayRow, possessiveTitle } from "../reports/birthdays.ts"
import type { Edit } from "../store/journal.ts"
import { tableOf } from "../store/table.ts"
import { type Chore, contactChore } from "./chore.ts"

/** Gives each contact exactly the automatic reminder that their birthday calls for. */
export const birthdayReminders = Effect.gen(function* () {
  const { sql, all } = yield* CrmDatabase
  const settings = yield* Settings
  const reminders = yield* tableOf(Reminder)

  const follow = Effect.fnUntraced(function* (contactIds: ReadonlyArray<string>) {
    const { today } = yield* settings.now
    const living = yield* all(sql<BirthdayRow>`
        SELECT id, name, birthday, birthday_month_day FROM contacts
        WHERE id IN ${sql.in(contactIds)} AND birthday_month_day IS NOT NULL AND status <> 'deceased'`)
    const existing = yield* reminders.select({
      where: [sql`r.contact_id IN ${sql.in(contactIds)}`, "r.is_auto_generated = 1"]
    })
    const unclaimed = new Map(existing.map((reminder) => [reminder.contact_id, reminder]))
    const drafts = []
    for (const { id, name, birthday_month_day } of living) {
      const title = possessiveTitle(name, "birthday")
      const schedule = {
        ...birthdayRecurrence(birthday_month_day),
        reminder_date: nextBirthday(birthday_month_day, today)
      }
      const reminder = unclaimed.get(id)
      unclaimed.delete(id)
      if (!reminder)
        drafts.push(yield* reminders.draft({ contact_id: id, title, ...schedule, is_auto_generated: true }))
      else if (
        reminder.anchor_date === schedule.anchor_date &&
        reminder.chinese_month_day === schedule.chinese_month_day
      )
        yield* reminders.save(reminder, { title })
      else
        yield* reminders.save(reminder, {
          title,
          ...schedule,
          status: "active",
          completed_through: undefined,
          deleted_at: undefined
        })
    }
    yield* reminders.purge([...unclaimed.values()])
    yield* reminders.insertAll(drafts)
  })

  const { rebuild, follows } = yield* contactChore([Contact, Reminder], follow)
  const bearsOnIt = ({ kind, action }: Edit) => kind === Contact.name || action === "purge" || action === "revive"
  return {
    rebuild,
    follows: { ...follows, refresh: (edits) => follows.refresh(edits.filter(bearsOnIt)) }
  } satisfies Chore
})
