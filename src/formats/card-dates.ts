/** A card's anniversaries and other dates are yearly reminders. */
import { ANY_YEAR, UNKNOWN_YEAR } from "../domain/dates/birthday.ts"
import { occurrenceOnOrAfter } from "../domain/dates/recurrence.ts"
import { Reminder } from "../domain/records/reminder.ts"
import { fold } from "../domain/text.ts"
import type { Book } from "./book.ts"
import { dateFrom, keepUnread, nameOnCard } from "./card-values.ts"
import { type Card, type CardDate, isMobs } from "./card.ts"
import { isEmptyDate } from "./dates.ts"

const OF_DEATH =
  /\b(death|died|passed|passing|memorial|remembrance|yahrzeit|todestag|sterbetag|deces|overlijden)|命日|忌日/

/** Someone's death silences their reminders, but not the day on which they are remembered. */
const isRemembrance = (book: Book, card: Card, { label }: CardDate, anchor: string) => {
  const { status, deceased_date = "" } = card.fields
  // Mob exports no silenced reminder.
  if (isMobs(card)) return status === "deceased"
  return OF_DEATH.test(fold(label)) || dateFrom(book, deceased_date)?.slice(-5) === anchor.slice(-5)
}

export const addDates = (book: Book, contact_id: string, card: Card): void => {
  for (const date of card.dates.filter(({ date }) => !isEmptyDate(date))) {
    const { label, date: text } = date
    const anchor_date = dateFrom(book, text)?.replace(/^--/, `${UNKNOWN_YEAR}-`)
    if (anchor_date === undefined) {
      keepUnread(book, card, label, [text, date.description].filter(Boolean).join("\n"))
      continue
    }
    const schedule = { anchor_date, frequency: "yearly" } as const
    const since = anchor_date.startsWith(`${UNKNOWN_YEAR}`) || isMobs(card) ? undefined : `Since ${anchor_date}`
    book.add(Reminder, {
      contact_id,
      title: fold(label) === "anniversary" && !isMobs(card) ? `${nameOnCard(card)}'s anniversary` : label,
      description: date.description ?? since,
      ...schedule,
      reminder_date: occurrenceOnOrAfter(schedule, book.options.now.today),
      is_silenced: isRemembrance(book, card, date, anchor_date) ? false : undefined
    })
  }
}

/** A yearly reminder as a card has it. */
export const cardDateOf = (reminder: Reminder, contact: { readonly created_at: string }): CardDate => {
  const { title, description, anchor_date, created_at } = reminder
  // Mob 0.1.0 anchored in ANY_YEAR, and gave a description to each imported date that did have a year.
  const isEarlierImport = description === undefined && created_at === contact.created_at
  const year = Number(anchor_date.slice(0, 4))
  const isYearless = year === UNKNOWN_YEAR || (year === ANY_YEAR && isEarlierImport)
  return { label: title, date: isYearless ? `-${anchor_date.slice(4)}` : anchor_date, description }
}
