import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { InvalidInput } from "../../../domain/errors.ts"
import { contentKey, fillGaps, mergeContacts, methodKey, relationshipKey } from "../../../domain/identity/merge.ts"
import { NAME_PARTS } from "../../../domain/identity/names.ts"
import { Address, ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { CustomField } from "../../../domain/records/custom-field.ts"
import { FOOD_LISTS, FoodPreferences } from "../../../domain/records/food-preferences.ts"
import { Note } from "../../../domain/records/note.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { Relationship } from "../../../domain/records/relationship.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { Shown } from "../../../domain/schema/kind.ts"
import { cut, fold, splitText } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { ContactDetails } from "../records/contact-details.ts"
import { Reminders } from "../records/reminders.ts"
import { contactRepointer } from "../store/references.ts"
import { type Store, storeOf } from "../store/store.ts"

interface Pair {
  readonly primary: ContactId
  readonly secondary: ContactId
}

export class Merging extends Effect.Service<Merging>()("Merging", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const details = yield* ContactDetails
    const { silence } = yield* Reminders
    const repoint = yield* contactRepointer
    const contacts = yield* storeOf(Contact)
    const aliases = yield* storeOf(ContactAlias)
    const notes = yield* storeOf(Note)
    const methods = yield* storeOf(ContactMethod)
    const addresses = yield* storeOf(Address)
    const customFields = yield* storeOf(CustomField)
    const food = yield* storeOf(FoodPreferences)
    const reminders = yield* storeOf(Reminder)
    const notifications = yield* storeOf(Notification)
    const relationships = yield* storeOf(Relationship)

    const of = (contactId: ContactId) => sql`r.contact_id = ${contactId}`
    const live = (contactId: ContactId) => ({ where: [of(contactId), "r.deleted_at IS NULL"] })

    const nameFor = (id: ContactId) => Effect.map(contacts.table.find(id), (found) => (found ? nameOf(found) : id))

    /** Drops the secondary's records that the primary has too, after taking what they add. Returns what conflicts. */
    const absorb = Effect.fnUntraced(function* <A, I, Id extends string>(
      { table }: Store<A, I, Id>,
      { primary, secondary }: Pair,
      keyOf: (record: Shown<A, Id>) => string,
      extras: ReadonlyArray<string>
    ) {
      const lost: Array<string> = []
      const kept = new Map((yield* table.select(live(primary))).map((record) => [keyOf(record), record]))
      for (const record of yield* table.select(live(secondary))) {
        const twin = kept.get(keyOf(record))
        if (twin === undefined) continue
        kept.delete(keyOf(record))
        const { merged, conflicts } = fillGaps({ ...twin }, { ...record }, extras)
        lost.push(...conflicts.map((conflict) => `${keyOf(record).replace(/\s+/g, " ").trim()}, ${conflict}`))
        yield* table.save(twin, merged)
        yield* table.purge([record])
      }
      return lost
    })

    const mergeFood = Effect.fnUntraced(function* ({ primary, secondary }: Pair) {
      const [kept] = yield* food.table.select({ where: [of(primary)] })
      const [other] = yield* food.table.select({ where: [of(secondary)] })
      if (!kept || !other) return []
      const lists = FOOD_LISTS.map(
        (list) =>
          [
            list,
            Arr.dedupeWith([...(kept[list] ?? []), ...(other[list] ?? [])], (a, b) => fold(a) === fold(b))
          ] as const
      )
      const { merged, conflicts } = fillGaps(kept, other, ["notes"])
      yield* food.table.purge([other])
      yield* food.table.save(kept, { ...merged, ...Object.fromEntries(lists) })
      return conflicts.map((conflict) => `food ${conflict}`)
    })

    /** Drops the secondary's relationships with the primary, and those that the primary has too. */
    const mergeRelationships = Effect.fnUntraced(function* ({ primary, secondary }: Pair) {
      const lost: Array<string> = []
      const kept = new Map((yield* relationships.table.select(live(primary))).map((row) => [relationshipKey(row), row]))
      for (const row of yield* relationships.table.select({ where: [of(secondary)] })) {
        const twin = row.deleted_at === undefined ? kept.get(relationshipKey(row)) : undefined
        if (twin === undefined && row.related_contact_id !== primary) continue
        yield* relationships.table.purge(yield* relationships.table.findAll([row.id, row.inverse_id]))
        if (row.notes === undefined || row.notes === twin?.notes) continue
        if (twin && twin.notes === undefined) {
          for (const side of yield* relationships.table.findAll([twin.id, twin.inverse_id]))
            yield* relationships.table.save(side, { notes: row.notes })
        } else lost.push(`${row.relationship_type} of ${yield* nameFor(row.related_contact_id)}: ${row.notes}`)
      }
      return lost
    })

    /** The survivor's birthday makes its own reminder. */
    const dropBirthdayReminder = Effect.fnUntraced(function* ({ secondary }: Pair) {
      const automatic = yield* reminders.table.select({ where: [of(secondary), "r.is_auto_generated = 1"] })
      yield* reminders.table.purge(automatic)
      return automatic.flatMap(({ description }) =>
        description === undefined ? [] : [`birthday reminder: ${description}`]
      )
    })

    /** What the user was told of the secondary's birthday or silence is not told again of the primary's. */
    const handOverNotifications = Effect.fnUntraced(function* ({ primary, secondary }: Pair) {
      const isUntold = sql`NOT EXISTS (
        SELECT 1 FROM notifications n WHERE n.source_type = r.source_type AND n.source_id = ${primary} AND n.occurrence = r.occurrence)`
      const where = [of(secondary), sql`r.source_id = ${secondary}`, isUntold]
      for (const told of yield* notifications.table.select({ where }))
        yield* notifications.table.save(told, { source_id: primary })
    })

    return {
      merge: Effect.fnUntraced(function* (primary: ContactId, secondary: ContactId) {
        if (primary === secondary) {
          return yield* new InvalidInput({
            message: "primary_contact_id and secondary_contact_id are the same person. Send two ids."
          })
        }
        const pair = { primary, secondary }
        const [kept, gone] = [yield* contacts.get(primary), yield* contacts.get(secondary)]
        const introducer = gone.met_through_contact_id && (yield* nameFor(gone.met_through_contact_id))
        const { contact, conflicts } = mergeContacts(kept, gone, introducer)
        const lost = [
          conflicts,
          yield* absorb(methods, pair, methodKey, ["label"]),
          yield* absorb(addresses, pair, (address) => contentKey(address, ADDRESS_PARTS), ["label"]),
          yield* absorb(customFields, pair, (field) => `${fold(field.field_name)}: ${field.field_value}`, [
            "field_group"
          ]),
          yield* mergeFood(pair),
          yield* mergeRelationships(pair),
          yield* dropBirthdayReminder(pair)
        ].flat()

        const [movedMethods, movedAddresses] = [
          yield* details.methods.of(secondary),
          yield* details.addresses.of(secondary)
        ]
        if ((kept.status === "deceased") !== (gone.status === "deceased"))
          yield* silence(secondary, kept.status === "deceased")
        yield* handOverNotifications(pair)
        yield* repoint(secondary, primary)
        for (const { id } of movedMethods) yield* details.methods.defer(yield* methods.get(id))
        for (const { id } of movedAddresses) yield* details.addresses.defer(yield* addresses.get(id))

        yield* contacts.table.purge([gone])
        yield* contacts.table.save(yield* contacts.get(primary), { met_through_contact_id: undefined, ...contact })
        const alias = yield* aliases.table.draft({ ...Struct.pick(gone, ...NAME_PARTS), contact_id: primary })
        yield* aliases.table.insertAll([ContactAlias.validate({ ...alias, id: secondary })])

        const title = `Merged from ${cut(nameOf(gone), 400)}`
        const pieces = lost.length === 0 ? [] : splitText(lost.map((line) => `- ${line}`).join("\n"))
        for (const body of pieces) yield* notes.create({ contact_id: primary, title, body })
      })
    }
  })
}) {}
