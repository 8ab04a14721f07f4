/** The collections that belong to one contact in Monica. */
import { isRealDate } from "../../domain/dates/calendar.ts"
import { occurrenceOnOrAfter } from "../../domain/dates/recurrence.ts"
import { Activity } from "../../domain/records/activity.ts"
import { Address } from "../../domain/records/address.ts"
import { ContactMethod } from "../../domain/records/contact-method.ts"
import { CustomField } from "../../domain/records/custom-field.ts"
import { Debt } from "../../domain/records/debt.ts"
import { Gift } from "../../domain/records/gift.ts"
import { LifeEvent } from "../../domain/records/life-event.ts"
import { Note } from "../../domain/records/note.ts"
import { Pet } from "../../domain/records/pet.ts"
import { Reminder } from "../../domain/records/reminder.ts"
import { Task } from "../../domain/records/task.ts"
import { slug } from "../../domain/text.ts"
import { inWords } from "../card.ts"
import type { Values } from "../fit.ts"
import { moneyIn } from "../json/money.ts"
import { flagIn, objectIn, textIn } from "../json/values.ts"
import { dayIn, itemsIn, momentIn, type Monica, type MonicaRecord, paragraphs, recordIn } from "./records.ts"
import { isAddressFor, isLineFor, methodOf, type SharedLines } from "./stored-card.ts"

type Reader = (monica: Monica, contact_id: string, record: MonicaRecord, shared: SharedLines) => unknown

const FREQUENCIES = new Map([
  ["week", "weekly"],
  ["month", "monthly"],
  ["year", "yearly"]
] as const)

/** A death silences someone's reminders, but not the one by which they are remembered. */
export const readReminder = (
  { book }: Monica,
  contact_id: string,
  record: MonicaRecord,
  isRemembrance: boolean
): void => {
  const { properties: it, stamps, origin } = record
  const anchor_date = dayIn(it.initial_date) ?? ""
  const frequency = [...FREQUENCIES].find(([unit]) => unit === it.frequency_type)?.[1]
  const every = Number(textIn(it.frequency_number))
  const interval = frequency && Number.isInteger(every) && every > 1 ? every : undefined
  const isActive = !flagIn(it.inactive)
  const reminder_date =
    frequency && isActive && isRealDate(anchor_date) && (interval ?? 1) <= 100
      ? occurrenceOnOrAfter({ anchor_date, frequency, interval }, book.options.now.today)
      : anchor_date
  const status = isActive ? "active" : frequency ? "dismissed" : "completed"
  const schedule = {
    anchor_date,
    reminder_date,
    frequency,
    interval,
    status,
    ...(isRemembrance && { is_silenced: false })
  }
  book.add(
    Reminder,
    { contact_id, title: textIn(it.title) ?? "Reminder", description: it.description, ...schedule, ...stamps },
    origin
  )
}

const GIFT_STATUSES = new Map<unknown, string>(Object.entries({ offered: "given", received: "received" }))

const gift: Reader = (monica, contact_id, { properties: it, stamps, origin }) => {
  const { currency, minor } = moneyIn(monica.book, it.amount, undefined, monica.currency)
  const status = GIFT_STATUSES.get(it.status) ?? "idea"
  const recipient = monica.lookUp("contacts", it.recipient)
  const name = [recipient.first_name, recipient.last_name].flatMap((part) => textIn(part) ?? []).join(" ")
  const description = paragraphs(it.comment, name && `For ${name}`)
  const fields = { name: textIn(it.name) ?? "Gift", description, url: it.url, date: dayIn(it.date), status, currency }
  const direction = status === "received" ? "receiving" : "giving"
  monica.book.add(Gift, { contact_id, ...fields, direction, estimated_cost_minor: minor, ...stamps }, origin)
}

const debt: Reader = (monica, contact_id, { properties: it, stamps, origin }) => {
  const { currency, minor } = moneyIn(monica.book, it.amount, objectIn(it.currency).iso ?? it.currency, monica.currency)
  const direction = flagIn(it.in_debt) || it.in_debt === "yes" ? "i_owe_them" : "they_owe_me"
  const settlement = /^complete/.test(textIn(it.status) ?? "")
    ? { status: "settled", settled_at: stamps.updated_at }
    : {}
  monica.book.add(
    Debt,
    { contact_id, amount_minor: minor, currency, direction, reason: it.reason, ...settlement, ...stamps },
    origin
  )
}

const call: Reader = ({ book }, contact_id, { properties: it, stamps, origin }) => {
  const emotions = itemsIn(it.emotions)
    .flatMap((emotion) => textIn(emotion) ?? [])
    .join(", ")
  const title = flagIn(it.contact_called) ? "They called" : "I called"
  const fields = {
    title,
    description: paragraphs(it.content, emotions && `Emotions: ${emotions}`),
    occurred_at: momentIn(it.called_at)
  }
  book.add(Activity, { type: "phone_call", participant_contact_ids: [contact_id], ...fields, ...stamps }, origin)
}

const conversation: Reader = ({ book, lookUp }, contact_id, { properties: it, stamps, origin }) => {
  const channel = lookUp("contact_field_types", it.contact_field_type)
  const messages = itemsIn(it.messages).map((message) => recordIn(message).properties)
  const lineOf = ({ content, written_at, written_by_me }: Values) => {
    const day = dayIn(written_at)
    const when = day === undefined || day === dayIn(it.happened_at) ? "" : ` (${day})`
    return `${flagIn(written_by_me) ? "Me" : "Them"}${when}: ${textIn(content) ?? ""}`
  }
  const fields = {
    type: channel.type === "email" ? "email" : "text_message",
    title: ["Conversation", textIn(channel.name)].filter(Boolean).join(" by "),
    description: messages.map(lineOf).join("\n"),
    occurred_at: momentIn(it.happened_at)
  }
  book.add(Activity, { participant_contact_ids: [contact_id], ...fields, ...stamps }, origin)
}

const contactField: Reader = (monica, contact_id, { properties: it, stamps, origin }, shared) => {
  const method = methodOf(monica, it)
  const line = shared.methods.find((line) => isLineFor(line, method))
  const isOutranked = shared.methods.some(({ type, is_primary }) => is_primary && type === method.type)
  // Of several, the importer leaves the first as the primary one.
  const fields = { ...method, label: method.label ?? line?.label, is_primary: line?.is_primary || !isOutranked }
  monica.book.add(ContactMethod, { contact_id, ...fields, ...stamps }, origin)
}

const address: Reader = ({ book }, contact_id, { properties: it, stamps, origin }, shared) => {
  const { street: street_line_1, city, province: state_province, postal_code, country } = it
  const line = shared.addresses.find((line) => isAddressFor(line, it))
  const label = textIn(it.name) ?? line?.label
  const flat = line?.street_line_2
  const street_line_2 = flat === undefined || textIn(street_line_1)?.includes(flat) ? undefined : flat
  const place = { label, street_line_1, street_line_2, city, state_province, postal_code, country, is_primary: true }
  book.add(Address, { contact_id, ...place, ...stamps }, origin)
  const coordinates = [it.latitude, it.longitude].flatMap((degrees) => textIn(degrees) ?? []).join(", ")
  const field_name = `Coordinates of ${textIn(it.name) ?? "address"}`
  if (coordinates) book.add(CustomField, { contact_id, field_name, field_value: coordinates, ...stamps }, origin)
}

const lifeEvent: Reader = ({ book, lookUp }, contact_id, { properties: it, stamps, origin }) => {
  const type = lookUp("life_event_types", it.type)
  const event_type = slug(textIn(type.translation_key) ?? textIn(type.name) ?? "") || "other"
  const details = it.specific_information
  const description = paragraphs(it.note, itemsIn(details).length > 0 ? JSON.stringify(details) : details)
  const title = textIn(it.name) ?? textIn(type.name) ?? inWords(event_type)
  book.add(
    LifeEvent,
    { contact_id, event_type, title, description, occurred_at: dayIn(it.happened_at), ...stamps },
    origin
  )
}

export const COLLECTIONS: Readonly<Record<string, Reader>> = {
  contact_field: contactField,
  address,
  gift,
  debt,
  call,
  conversation,
  life_event: lifeEvent,
  note: ({ book }, contact_id, { properties: it, stamps, origin }) =>
    book.add(
      Note,
      { contact_id, body: it.body, is_pinned: Boolean(it.favorited_at) || flagIn(it.is_favorite), ...stamps },
      origin
    ),
  task: ({ book }, contact_id, { properties: { title, description, completed, completed_at }, stamps, origin }) => {
    const completion = flagIn(completed) ? { status: "completed", completed_at } : {}
    book.add(Task, { contact_id, title: textIn(title) ?? "Task", description, ...completion, ...stamps }, origin)
  },
  pet: ({ book }, contact_id, { properties: { name, category }, stamps, origin }) =>
    book.add(Pet, { contact_id, name: textIn(name) ?? textIn(category), species: category, ...stamps }, origin)
}
