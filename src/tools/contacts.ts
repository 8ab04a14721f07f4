import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { CONTACT_STATUSES, ContactFields } from "../domain/records/contact.ts"
import { correctionField } from "../domain/records/former-detail.ts"
import {
  AnyOf,
  ContactId,
  Days,
  hinted,
  Label,
  listOf,
  oneOf,
  Query,
  Text,
  wholeNumber
} from "../domain/schema/fields.ts"
import { pagingFields } from "../domain/schema/paging.ts"
import { withTraits } from "../domain/schema/shape.ts"
import { Erasure } from "../services/crm/history/erasure.ts"
import { Duplicates } from "../services/crm/people/duplicates.ts"
import { Merging } from "../services/crm/people/merging.ts"
import { ContactShortcuts } from "../services/crm/people/shortcuts.ts"
import { Contacts } from "../services/crm/records/contacts.ts"
import { FACTS } from "../services/crm/reports/contact-facts.ts"
import { CONTACT_ORDERS, INCLUDES } from "../services/crm/reports/contact-filter.ts"
import { ContactList } from "../services/crm/reports/contact-list.ts"
import { Profiles } from "../services/crm/reports/profiles.ts"
import { ENTRY_TYPES, Timeline } from "../services/crm/reports/timeline.ts"
import { Transactions } from "../services/crm/store/transactions.ts"
import { withoutBookkeeping } from "./framework/bookkeeping.ts"
import { changesOf, listFields } from "./framework/record-actions.ts"
import { defineTool } from "./framework/tool.ts"
import { listExtras, personExtras } from "./view-extras.ts"

const NamedContact = hinted(ContactId, 'Id, name, email, "me", "my mum", "Tom the vet"')
export const tagFilter = { tags: Schema.optional(hinted(listOf(Label), "Any of these")) }

const Age = wholeNumber(0, 150)
const Facts = listOf(oneOf(...FACTS))

const shortcuts = {
  age: Schema.optional(hinted(Age, "Today, if the birth year is unknown")),
  email: Schema.optional(Label),
  phone: Schema.optional(Label),
  city: Schema.optional(Label),
  tags: Schema.optional(listOf(Label)),
  note: Schema.optional(Text)
}

export const NewContact = Schema.Struct({
  ...ContactFields.fields,
  // No default here: a date of death implies the status.
  status: Schema.optional(oneOf(...CONTACT_STATUSES)),
  ...shortcuts,
  relationship: Schema.optional(hinted(Label, 'What they are to related_to: "mother"')),
  related_to: Schema.optional(hinted(ContactId, "Default me"))
})

export const contactCreate = defineTool({
  name: "contact_create",
  title: "Add a contact",
  description:
    "Add a person with all that is known in one call. Only first_name is required. keep_in_touch_days is how often the user wants to be in touch. If the result has possible_duplicates, tell the user.",
  tags: ["contacts", "core"],
  access: "add",
  hasForm: true,
  input: NewContact,
  handler: Effect.fnUntraced(function* (fields) {
    const contact = yield* (yield* ContactShortcuts).create(fields)
    return yield* (yield* Duplicates).noting(contact)
  })
})

export const contactGet = defineTool({
  name: "contact_get",
  title: "Get a contact",
  description:
    "Everything about one person: birthday and age, work, contact methods, addresses, food, pets, relationships, how the user knows them, whom they introduced, and their latest notes, activities, reminders, gifts, debts and tasks (full counts in totals). Send brief: true, which leaves out only timestamps.",
  tags: ["contacts", "core"],
  access: "read",
  view: "person",
  hasWholeTexts: true,
  input: Schema.Struct({ contact_id: NamedContact, brief: Schema.optional(Schema.Boolean) }),
  handler: Effect.fnUntraced(function* ({ contact_id, brief }) {
    const profile = yield* Effect.tap((yield* Profiles).get(contact_id), personExtras)
    return brief ? withoutBookkeeping(profile, contact_id) : profile
  })
})

export const contactUpdate = defineTool({
  name: "contact_update",
  title: "Update a contact",
  description:
    "Change the fields given and keep the rest. To erase a field or the photo, name it in clear. A new email or phone becomes the primary and the old one stays; city means they moved; tags and note are added. A replaced job, name or place is kept as a former detail, unless is_correction.",
  tags: ["contacts", "core"],
  access: "edit",
  input: changesOf(
    Schema.Struct({
      contact_id: NamedContact,
      ...shortcuts,
      ...correctionField,
      not_duplicate_of: Schema.optional(ContactId)
    }),
    ContactFields,
    [],
    ["photo"]
  ),
  handler: (changes) => Effect.flatMap(ContactShortcuts, (contacts) => contacts.update(changes.contact_id, changes))
})

export const contactList = defineTool({
  name: "contact_list",
  title: "List contacts",
  description:
    'List, filter or search people. By default: active contacts, favourites first, then by name. include adds details to each row, so one call answers about several people. related_to "Ann" with relationship "child" lists Ann\'s children.',
  tags: ["contacts", "core"],
  access: "read",
  input: Schema.Struct({
    search: Schema.optional(hinted(Query, "Words from a name, detail or note. Every status, best match first")),
    any_of: Schema.optional(AnyOf),
    contact_ids: Schema.optional(listOf(ContactId)),
    ...tagFilter,
    company: Schema.optional(Label),
    location: Schema.optional(hinted(Label, "City, region or country")),
    formerly: Schema.optional(hinted(Label, "A former employer, job, name or place")),
    related_to: Schema.optional(ContactId),
    relationship: Schema.optional(hinted(Label, "A type, or family, love, friend or work")),
    met_through: Schema.optional(ContactId),
    min_age: Schema.optional(Age),
    max_age: Schema.optional(Age),
    having: Schema.optional(hinted(Facts, "Has all")),
    missing: Schema.optional(hinted(Facts, "Has none")),
    status: Schema.optional(oneOf(...CONTACT_STATUSES, "all")),
    is_favorite: Schema.optional(Schema.Boolean),
    birthday_within_days: Schema.optional(Days),
    not_contacted_days: Schema.optional(Days),
    reminder: Schema.optional(oneOf("upcoming", "overdue")),
    include: Schema.optional(listOf(oneOf(...INCLUDES))),
    sort_by: Schema.optional(oneOf(...CONTACT_ORDERS)),
    sort_order: Schema.optional(oneOf("asc", "desc")),
    ...listFields
  }),
  handler: (filter) => Effect.flatMap(ContactList, (contacts) => Effect.tap(contacts.list(filter), listExtras))
})

export const contactDelete = defineTool({
  name: "contact_delete",
  title: "Delete a contact",
  description:
    "Move a person and all that is theirs to the trash; contact_restore undoes it. permanent erases for good, and only a contact already in the trash.",
  tags: ["contacts"],
  access: "edit",
  input: Schema.Struct({
    // Erasing looks at everyone, so that a name meant for a living contact never erases a deleted namesake.
    contact_id: withTraits(ContactId, { words: ({ permanent }) => (permanent ? "any_contact" : "contact") }),
    permanent: Schema.optional(Schema.Boolean)
  }),
  handler: Effect.fnUntraced(function* ({ contact_id, permanent }) {
    yield* permanent ? (yield* Erasure).contact(contact_id) : (yield* Contacts).remove(contact_id)
    return { success: true, id: contact_id }
  })
})

export const contactRestore = defineTool({
  name: "contact_restore",
  title: "Restore a contact",
  description: "Bring a deleted person back, by id or name, with all that was theirs.",
  tags: ["contacts"],
  access: "add",
  input: Schema.Struct({ contact_id: withTraits(ContactId, { words: "deleted_contact" }) }),
  handler: ({ contact_id }) => Effect.flatMap(Contacts, (contacts) => contacts.restore(contact_id))
})

export const contactMerge = defineTool({
  name: "contact_merge",
  title: "Merge two contacts",
  description:
    "Join two records of one person. The primary survives and gains everything of the secondary's; conflicting values are kept in a note. change_manage can undo it.",
  tags: ["contacts"],
  access: "edit",
  input: Schema.Struct({ primary_contact_id: ContactId, secondary_contact_id: ContactId }),
  handler: Effect.fnUntraced(function* ({ primary_contact_id, secondary_contact_id }) {
    yield* (yield* Merging).merge(primary_contact_id, secondary_contact_id)
    yield* (yield* Transactions).settle
    return yield* (yield* Profiles).get(primary_contact_id)
  })
})

export const contactTimeline = defineTool({
  name: "contact_timeline",
  title: "A contact's timeline",
  description: "One person's history across every kind of record, newest first.",
  tags: ["contacts"],
  access: "read",
  input: Schema.Struct({ contact_id: ContactId, entry_type: Schema.optional(oneOf(...ENTRY_TYPES)), ...pagingFields }),
  handler: (filter) => Effect.flatMap(Timeline, (timeline) => timeline.list(filter))
})
