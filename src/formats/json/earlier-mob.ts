/** The export of the earlier Mob server. Its tables are much like today's, and its relationships read the same way. */
import { monthDayOf } from "../../domain/dates/birthday.ts"
import { InvalidInput, quote } from "../../domain/errors.ts"
import { type Book, JUST_BEGUN, type Reading } from "../book.ts"
import type { Values } from "../fit.ts"
import { tableIn } from "./long-list.ts"
import { readTables } from "./mob.ts"
import { moneyIn } from "./money.ts"
import { flagIn, objectIn, textIn } from "./values.ts"

const birthdayOf = (contact: Values) => {
  const [year, month, day] = [contact.birthday_year_approximate, contact.birthday_month, contact.birthday_day].map(
    textIn
  )
  const monthDay = month && day && `--${month.padStart(2, "0")}-${day.padStart(2, "0")}`
  const [date, estimate] = [textIn(contact.birthday_date)?.slice(0, 10), year && `~${year}`]
  const chosen =
    contact.birthday_mode === "approximate_age" ? estimate : contact.birthday_mode === "month_day" ? monthDay : date
  return chosen ?? date ?? monthDay ?? estimate
}

export const readEarlierMob = function* ({ version, exported_at, ...tables }: Values, book: Book): Reading {
  book.format = "mob-1.0"
  if (!/^1(\.|$)/.test(textIn(version) ?? "")) {
    return new InvalidInput({
      message: `This export has the version ${quote(textIn(version) ?? "")}. Mob reads the earlier server's 1.0.`
    })
  }
  const withBirthday = new Set<unknown>()
  for (const item of tableIn(tables.contacts)) {
    const contact = objectIn(item)
    if (monthDayOf(birthdayOf(contact))) withBirthday.add(contact.id)
    yield JUST_BEGUN
  }

  const translations: Partial<Record<string, (record: Values) => Values | undefined>> = {
    contacts: (contact) => {
      const { birthday_mode, birthday_date, birthday_month, birthday_day, birthday_year_approximate, ...rest } = contact
      return { ...rest, birthday: birthdayOf(contact) }
    },
    activities: ({ participants, activity_type_id, ...rest }) => {
      if (activity_type_id) book.remarks.tally("Activities without their activity type, which the export does not name")
      return { ...rest, participant_contact_ids: participants }
    },
    reminders: (reminder) =>
      flagIn(reminder.is_auto_generated) && withBirthday.has(reminder.contact_id)
        ? undefined
        : { ...reminder, anchor_date: reminder.reminder_date, is_auto_generated: false },
    gifts: ({ estimated_cost, ...rest }) => {
      const { currency, minor } = moneyIn(book, estimated_cost, rest.currency)
      return { ...rest, currency, estimated_cost_minor: minor }
    },
    debts: ({ amount, ...rest }) => {
      const { currency, minor } = moneyIn(book, amount, rest.currency)
      return { ...rest, currency, amount_minor: minor }
    },
    notifications: ({ push_attempts, push_sent, ...rest }) => rest
  }

  if (tableIn(tables.tags).length > 0)
    book.remarks.warn("The earlier server's export does not say who has which tag, so the tags come without people.")
  return yield* readTables(tables, book, {
    originOf: (id) => ({ source: `mob-1.0:${id}` }),
    translate: ({ table }, { id, user_id, ...record }) => (translations[table] ?? ((same) => same))(record)
  })
}
