import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidInput, type MobError, NotFound } from "../domain/errors.ts"
import { ActivityFields } from "../domain/records/activity.ts"
import { ContactId, hinted, Label, listOf, Value } from "../domain/schema/fields.ts"
import { withTraits } from "../domain/schema/shape.ts"
import { ContactNames } from "../services/crm/people/contact-names.ts"
import { Duplicates } from "../services/crm/people/duplicates.ts"
import { Newcomers } from "../services/crm/people/newcomers.ts"
import { ContactShortcuts } from "../services/crm/people/shortcuts.ts"
import { Activities } from "../services/crm/records/activities.ts"
import { Tags } from "../services/crm/records/tags.ts"
import { Transactions } from "../services/crm/store/transactions.ts"
import { Progress } from "../services/progress.ts"
import { NewContact } from "./contacts.ts"
import { defineTool } from "./framework/tool.ts"

const MOST_ITEMS = 50

const naming = (item: string) => (error: MobError) => {
  if (error.message.startsWith(item)) return error
  const message = `${item}: ${error.message}`
  return error._tag === "InvalidInput"
    ? new InvalidInput({ message })
    : error._tag === "NotFound"
      ? new NotFound({ message })
      : error
}

/** The call's transaction makes a batch all or nothing. */
const batch = Effect.fnUntraced(function* <Item, Row>(
  argument: string,
  items: ReadonlyArray<Item>,
  work: (item: Item, index: number) => Effect.Effect<Row, MobError>
) {
  const { report } = yield* Progress
  const data = yield* Effect.forEach(items, (item, index) =>
    work(item, index).pipe(
      Effect.mapError(naming(`${argument}[${index}]`)),
      Effect.zipLeft(report({ progress: index + 1, total: items.length }))
    )
  )
  return { data, total: data.length }
})

const Listed = withTraits(Value, { words: "listed_contact" })

const ListedContact = Schema.Struct({
  ...NewContact.fields,
  met_through_contact_id: Schema.optional(hinted(Listed, 'Id, name or "me"')),
  related_to: Schema.optional(hinted(Listed, "Default me"))
})

/** As in `batch_run`, a name that fits someone from earlier in the list means that person. */
const createInTurn = Effect.fnUntraced(function* (contacts: ReadonlyArray<typeof ListedContact.Type>) {
  const { settle } = yield* Transactions
  const { resolve } = yield* ContactNames
  const { create } = yield* ContactShortcuts
  const newcomers = new Set(yield* Newcomers)
  const createOne = Effect.fnUntraced(function* (contact: typeof ListedContact.Type, index: number) {
    const meantBy = Effect.fnUntraced(function* (field: "met_through_contact_id" | "related_to") {
      const words = contact[field]
      if (words === undefined) return undefined
      yield* settle
      return yield* resolve({ words, argument: `contacts[${index}].${field}`, among: "live", mayWrite: true })
    })
    const created = yield* create({
      ...contact,
      met_through_contact_id: yield* meantBy("met_through_contact_id"),
      related_to: yield* meantBy("related_to")
    })
    newcomers.add(created.id)
    return created
  })
  return yield* Effect.provideService(batch("contacts", contacts, createOne), Newcomers, newcomers)
})

export const batchCreateContacts = defineTool({
  name: "batch_create_contacts",
  title: "Add several contacts",
  description: `Add up to ${MOST_ITEMS} people, each as in contact_create. All or nothing.`,
  tags: ["contacts", "batch"],
  isJob: true,
  access: "add",
  input: Schema.Struct({ contacts: listOf(ListedContact, MOST_ITEMS) }),
  handler: Effect.fnUntraced(function* ({ contacts }) {
    const { data, total } = yield* createInTurn(contacts)
    // Indexed first, so that one person twice in the batch is noticed too.
    yield* (yield* Transactions).settle
    return { data: yield* (yield* Duplicates).notingEach(data), total }
  })
})

export const batchCreateActivities = defineTool({
  name: "batch_create_activities",
  title: "Log several interactions",
  description: `Log up to ${MOST_ITEMS} interactions, each as in activity_manage. All or nothing.`,
  tags: ["activities", "batch"],
  isJob: true,
  access: "add",
  input: Schema.Struct({ activities: listOf(ActivityFields, MOST_ITEMS) }),
  handler: ({ activities }) => Effect.flatMap(Activities, ({ create }) => batch("activities", activities, create))
})

export const batchTagContacts = defineTool({
  name: "batch_tag_contacts",
  title: "Tag several contacts",
  description: `Put one tag on up to ${MOST_ITEMS} people, by id or name. All or nothing.`,
  tags: ["tags", "batch"],
  isJob: true,
  access: "add",
  input: Schema.Struct({ tag_name: Label, contact_ids: listOf(ContactId, MOST_ITEMS) }),
  handler: ({ tag_name, contact_ids }) =>
    Effect.flatMap(Tags, (tags) =>
      batch("contact_ids", contact_ids, (id) =>
        // The rows are the people, since the tag is the same in each.
        Effect.map(tags.tagContact(id, tag_name), (row) => ({ ...row, id, name: row.contact_name }))
      )
    )
})
