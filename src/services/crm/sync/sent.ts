/** The records that a card is made of. Nothing else of a contact ever reaches a device. */
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { lastDayOf } from "../../../domain/dates/calendar.ts"
import { Address } from "../../../domain/records/address.ts"
import type { Contact } from "../../../domain/records/contact.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import type { StoredOf } from "../../../domain/schema/kind.ts"
import type { Detail } from "../../../formats/vcard/spelling.ts"
import { SENT_FIELDS, type SentFields } from "../../../formats/vcard/synced/meaning.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"
import { IS_LIVE } from "./publishing.ts"

export const isInBook = (contact: Contact | undefined): boolean =>
  contact !== undefined && contact.deleted_at === undefined && contact.status !== "archived"

export const diedBy = ({ deceased_date }: Contact): string | undefined => deceased_date && lastDayOf(deceased_date)

/** An estimate has no day, and a phone would take a lunar day for a Gregorian one. */
export const sentFieldsOf = (contact: Contact): SentFields => {
  const isSendable = contact.birthday_calendar !== "chinese" && !contact.birthday?.startsWith("~")
  return { ...Struct.pick(contact, ...SENT_FIELDS), birthday: isSendable ? contact.birthday : undefined }
}

export type StoredDetail = Detail & { readonly id: string; readonly contact_id: string }

export const addressAsDetail = (address: StoredOf<typeof Address>): StoredDetail => ({ ...address, type: "address" })

/** The contact methods and addresses of each of these contacts, also of one in the trash. */
export const detailsOf = Effect.fnUntraced(function* (contactIds: ReadonlyArray<string>) {
  const { sql } = yield* CrmDatabase
  const theirs = [sql`r.contact_id IN ${sql.in(contactIds)}`, IS_LIVE]
  const details: Array<StoredDetail> = []
  yield* (yield* tableOf(ContactMethod)).inPortions(theirs, (some) => Effect.sync(() => details.push(...some)))
  yield* (yield* tableOf(Address)).inPortions(theirs, (some) =>
    Effect.sync(() => details.push(...some.map(addressAsDetail)))
  )
  return new Map(Object.entries(Arr.groupBy(details, ({ contact_id }) => contact_id)))
})
