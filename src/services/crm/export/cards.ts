import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { repeatsAffix } from "../../../domain/identity/titles.ts"
import { Address } from "../../../domain/records/address.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { CustomField } from "../../../domain/records/custom-field.ts"
import { FoodPreferences } from "../../../domain/records/food-preferences.ts"
import { Note } from "../../../domain/records/note.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import { Tag } from "../../../domain/records/tag.ts"
import type { Kind, Shown } from "../../../domain/schema/kind.ts"
import { type Card, IN_CHINESE_CALENDAR, MOB_UID } from "../../../formats/card.ts"
import { cardDateOf } from "../../../formats/card-dates.ts"
import { chunksOf, giveWayInTime } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { LIVE_REMINDER } from "../records/reminders.ts"
import { pagesOf } from "../store/pages.ts"
import { tableOf } from "../store/table.ts"

const IS_LIVE = "r.deleted_at IS NULL"
const IS_ANNIVERSARY = `${LIVE_REMINDER} AND r.is_auto_generated = 0 AND r.frequency = 'yearly' AND coalesce(r.interval, 1) = 1`

const fieldsOf = ({ status, is_favorite, keep_in_touch_days, ...contact }: Contact): Card["fields"] => ({
  ...contact,
  birthday: contact.birthday && contact.birthday + (contact.birthday_calendar === "chinese" ? IN_CHINESE_CALENDAR : ""),
  status: status === "active" ? undefined : status,
  is_favorite: is_favorite ? "true" : undefined,
  keep_in_touch_days: keep_in_touch_days?.toString()
})

const cardsOf = Effect.fnUntraced(function* (contacts: ReadonlyArray<Contact>) {
  const { sql } = yield* CrmDatabase
  const ids = contacts.map(({ id }) => id)
  const theirs = Effect.fnUntraced(function* <A extends { readonly contact_id: string }, I, Id extends string>(
    kind: Kind<A, I, Id>,
    condition = IS_LIVE
  ) {
    const records: Array<Shown<A, Id>> = []
    yield* (yield* tableOf(kind)).inPortions([sql`r.contact_id IN ${sql.in(ids)}`, condition], (portion) =>
      Effect.sync(() => records.push(...portion))
    )
    return new Map(Object.entries(Arr.groupBy(records, ({ contact_id }): string => contact_id)))
  })
  const methods = yield* theirs(ContactMethod)
  const addresses = yield* theirs(Address)
  const customFields = yield* theirs(CustomField)
  const notes = yield* theirs(Note)
  const foods = yield* theirs(FoodPreferences)
  const anniversaries = yield* theirs(Reminder, IS_ANNIVERSARY)
  const tags = yield* (yield* tableOf(Tag)).findAll(new Set(contacts.flatMap(({ tag_ids }) => tag_ids)))
  const tagNames = new Map(tags.filter(({ deleted_at }) => !deleted_at).map(({ id, name }) => [id, name]))

  return contacts.map((contact): Card => ({
    uid: MOB_UID + contact.id,
    fields: fieldsOf(contact),
    methods: methods.get(contact.id) ?? [],
    addresses: addresses.get(contact.id) ?? [],
    customFields: (customFields.get(contact.id) ?? [])
      .filter(({ field_name, field_value }) => !repeatsAffix(contact, field_name, field_value))
      .map((field) => ({ name: field.field_name, value: field.field_value })),
    dates: anniversaries.get(contact.id)?.map((reminder) => cardDateOf(reminder, contact)) ?? [],
    food: foods.get(contact.id)?.[0],
    notes: notes.get(contact.id)?.map(({ title, body }) => (title === undefined ? body : `${title}\n${body}`)) ?? [],
    tags: contact.tag_ids.flatMap((id) => tagNames.get(id) ?? [])
  }))
})

/** Everyone who is not in the trash, a statement's worth of text at a time. */
export const cardPages = pagesOf(Contact, [IS_LIVE]).pipe(
  Stream.mapEffect(cardsOf),
  Stream.mapConcat((cards) => chunksOf(cards)),
  Stream.rechunk(1),
  Stream.tap(() => giveWayInTime)
)
