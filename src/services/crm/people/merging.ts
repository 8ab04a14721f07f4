import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { InvalidInput } from "../../../domain/errors.ts"
import { asCopyOf } from "../../../domain/history/edit.ts"
import {
  type Likeness,
  SAME_ADDRESS,
  SAME_CUSTOM_FIELD,
  SAME_GIFT,
  SAME_LIFE_EVENT,
  SAME_METHOD,
  SAME_NOTE,
  SAME_PET,
  SAME_REMINDER_AND_STATE,
  SAME_TASK
} from "../../../domain/identity/details.ts"
import { fillGaps, mergeContacts, withRealBirthdayFirst } from "../../../domain/identity/merge.ts"
import { NAME_PARTS } from "../../../domain/identity/names.ts"
import { Address } from "../../../domain/records/address.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { ContactAlias } from "../../../domain/records/contact-alias.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { CustomField } from "../../../domain/records/custom-field.ts"
import { FOOD_LISTS, FoodPreferences, withFoods } from "../../../domain/records/food-preferences.ts"
import { Gift } from "../../../domain/records/gift.ts"
import { LifeEvent } from "../../../domain/records/life-event.ts"
import { MERGE_NOTE_TITLE, Note } from "../../../domain/records/note.ts"
import { Notification } from "../../../domain/records/notification.ts"
import { Pet } from "../../../domain/records/pet.ts"
import { Reminder } from "../../../domain/records/reminder.ts"
import { Task } from "../../../domain/records/task.ts"
import { type ContactId, MOST_NOTICES } from "../../../domain/schema/fields.ts"
import type { Kind, Shown } from "../../../domain/schema/kind.ts"
import { cut, splitText } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { ContactDetails } from "../records/contact-details.ts"
import { Photos } from "../records/photos.ts"
import { distinctPairs } from "../records/distinct-pairs.ts"
import { Reminders } from "../records/reminders.ts"
import { contactRepointer } from "../store/references.ts"
import { storeOf } from "../store/store.ts"
import { tableOf } from "../store/table.ts"
import { relationshipMerger } from "./merge-relationships.ts"

interface Pair {
  readonly primary: ContactId
  readonly secondary: ContactId
}

export class Merging extends Effect.Service<Merging>()("Merging", {
  effect: Effect.gen(function* () {
    const { sql } = yield* CrmDatabase
    const context = yield* Effect.context<Effect.Effect.Context<ReturnType<typeof tableOf>>>()
    const details = yield* ContactDetails
    const photos = yield* Photos
    const { silence } = yield* Reminders
    const pairs = yield* distinctPairs
    const repoint = yield* contactRepointer
    const contacts = yield* storeOf(Contact)
    const aliases = yield* storeOf(ContactAlias)
    const notes = yield* storeOf(Note)
    const methods = yield* storeOf(ContactMethod)
    const addresses = yield* storeOf(Address)
    const food = yield* storeOf(FoodPreferences)
    const reminders = yield* storeOf(Reminder)
    const notifications = yield* storeOf(Notification)

    const of = (contactId: ContactId) => sql`r.contact_id = ${contactId}`
    const live = (contactId: ContactId) => [of(contactId), "r.deleted_at IS NULL"]

    const nameFor = (id: ContactId) => Effect.map(contacts.table.find(id), (found) => (found ? nameOf(found) : id))

    const mergeRelationships = yield* relationshipMerger(nameFor)

    /** Drops the secondary's records that the primary has too, after taking what they add. */
    const absorb = Effect.fnUntraced(function* <A, I, Id extends string>(
      kind: Kind<A, I, Id>,
      likeness: Likeness,
      { primary, secondary }: Pair
    ) {
      const table = yield* Effect.provide(tableOf(kind), context)
      const kept = new Map<string, Array<Shown<A, Id>>>()
      const keep = (record: Shown<A, Id>) => {
        const key = likeness.key({ ...record })
        if (!kept.get(key)?.push(record)) kept.set(key, [record])
      }
      yield* table.inPortions(live(primary), (records) => Effect.sync(() => records.forEach(keep)))
      const absorbOne = Effect.fnUntraced(function* (record: Shown<A, Id>) {
        const alike = kept.get(likeness.key({ ...record })) ?? []
        const twin = alike.find((other) => likeness.isSame({ ...other }, { ...record }))
        if (twin === undefined) return
        const changes = likeness.takeOver({ ...twin }, { ...record })
        alike[alike.indexOf(twin)] = { ...twin, ...changes }
        yield* table.save(twin, changes)
        yield* table.purge([asCopyOf(twin.id, record)])
      })
      if (kept.size > 0) yield* table.inPortions(live(secondary), Effect.forEach(absorbOne))
    })

    const mergeFood = Effect.fnUntraced(function* ({ primary, secondary }: Pair) {
      const [kept] = yield* food.table.select({ where: [of(primary)] })
      const [other] = yield* food.table.select({ where: [of(secondary)] })
      if (!kept || !other) return []
      const lists = FOOD_LISTS.map((list) => [list, withFoods(kept[list], other[list])] as const)
      const { merged, conflicts } = fillGaps(kept, other, ["notes"])
      yield* food.table.purge([asCopyOf(kept.id, other)])
      yield* food.table.save(kept, { ...merged, ...Object.fromEntries(lists) })
      return conflicts.map((conflict) => `food ${conflict}`)
    })

    /** The survivor's birthday has one reminder, with the earlier notices of both. */
    const mergeBirthdayReminders = Effect.fnUntraced(function* ({ primary, secondary }: Pair) {
      const automatic = (id: ContactId) => reminders.table.select({ where: [of(id), "r.is_auto_generated = 1"] })
      const [[kept], [other]] = [yield* automatic(primary), yield* automatic(secondary)]
      if (other === undefined) return []
      const notices = other.deleted_at === undefined ? other.days_before : undefined
      if (kept || !notices) yield* reminders.table.purge([kept ? asCopyOf(kept.id, other) : other])
      if (kept && notices)
        yield* reminders.table.save(kept, {
          days_before: Arr.union(kept.days_before ?? [], notices).slice(0, MOST_NOTICES)
        })
      return other.description === undefined ? [] : [`birthday reminder: ${other.description}`]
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
        const { contact, conflicts } = mergeContacts(...withRealBirthdayFirst(kept, gone), introducer)
        const lost = [
          conflicts,
          yield* mergeFood(pair),
          yield* mergeRelationships(primary, secondary),
          yield* mergeBirthdayReminders(pair)
        ].flat()
        yield* absorb(ContactMethod, SAME_METHOD, pair)
        yield* absorb(Address, SAME_ADDRESS, pair)
        yield* absorb(CustomField, SAME_CUSTOM_FIELD, pair)
        yield* absorb(Pet, SAME_PET, pair)
        yield* absorb(Note, SAME_NOTE, pair)
        yield* absorb(Reminder, SAME_REMINDER_AND_STATE, pair)
        yield* absorb(LifeEvent, SAME_LIFE_EVENT, pair)
        yield* absorb(Task, SAME_TASK, pair)
        yield* absorb(Gift, SAME_GIFT, pair)
        if (yield* photos.find(primary)) yield* photos.remove(secondary)
        yield* pairs.absorb(primary, secondary)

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

        const title = `${MERGE_NOTE_TITLE}${cut(nameOf(gone), 400)}`
        const pieces = lost.length === 0 ? [] : splitText(lost.map((line) => `- ${line}`).join("\n"))
        for (const body of pieces) yield* notes.create({ contact_id: primary, title, body })
      })
    }
  })
}) {}
