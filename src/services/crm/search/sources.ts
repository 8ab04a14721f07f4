/** Where the text of each kind of record comes from. A new text field is searchable once it is named here and `DERIVED_VERSION` is raised. */
import { ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { FOOD_LISTS } from "../../../domain/records/food-preferences.ts"
import { BETWEEN_FIELDS, type IndexedType } from "../../../domain/search/documents.ts"

/** Each part is SQL about the record `r`. */
export interface Source {
  readonly table: string
  readonly heading?: string
  readonly body: ReadonlyArray<string>
  /** Its tags or its activity type: the ids, which are indexed, and the names, which are shown. */
  readonly labels?: { readonly ids: string; readonly names: string }
  /** What a result is called, if not by its heading. */
  readonly title?: string
  /** Shown with a result, to tell a plan from a memory. The date may be an instant. */
  readonly date?: string
  readonly status?: string
  /** The columns that hold the contacts without whom the record is hidden. */
  readonly owners: ReadonlyArray<string>
  /** The table that lists more contacts, and its column for the record. */
  readonly link?: readonly [table: string, column: string]
  readonly where?: string
}

export const joined = (separator: string, ...parts: ReadonlyArray<string>) =>
  `nullif(concat_ws('${separator}', ${parts.join(", ")}), '')`
const spaced = (column: string) => `replace(${column}, '_', ' ')`
const details = (table: string, text: string) =>
  `(SELECT string_agg(${text}, '${BETWEEN_FIELDS}' ORDER BY d.id) FROM ${table} d WHERE d.contact_id = r.id AND d.deleted_at IS NULL)`
const foodList = (list: string) =>
  `'${list.replace("_", " ")}: ' || (SELECT string_agg(value, ', ' ORDER BY key) FROM json_each(d.${list}))`

const owners = ["contact_id"]

export const SOURCES: Readonly<Record<IndexedType, Source>> = {
  contact: {
    table: "contacts",
    status: "status",
    title: "r.name",
    heading: joined(
      BETWEEN_FIELDS,
      joined(" ", "name_prefix", "first_name", "middle_name", "last_name", "name_suffix"),
      "nickname",
      "maiden_name"
    ),
    body: [
      ...["job_title", "company", "industry"],
      details("contact_methods", joined(": ", "label", "value")),
      details("addresses", joined(": ", "label", joined(", ", ...ADDRESS_PARTS))),
      details("food_preferences", joined(BETWEEN_FIELDS, ...FOOD_LISTS.map(foodList), "notes")),
      details("pets", `'pet: ' || ${joined(", ", "d.name", "species", "breed", "notes")}`),
      ...["met_at_location", "met_description", "work_notes", "gender", "pronouns"],
      details("custom_fields", joined(": ", "field_group", "field_name", "field_value"))
    ],
    labels: {
      ids: "(SELECT string_agg(tag_id, ' ' ORDER BY tag_id) FROM contact_tags WHERE contact_id = r.id)",
      names: `(SELECT string_agg(t.name, ', ' ORDER BY l.tag_id) FROM contact_tags l JOIN tags t ON t.id = l.tag_id
        WHERE l.contact_id = r.id AND t.deleted_at IS NULL)`
    },
    owners: []
  },
  note: {
    table: "notes",
    date: "created_at",
    heading: "title",
    body: ["body"],
    title: "coalesce(title, 'Note')",
    owners
  },
  activity: {
    table: "activities",
    date: "coalesce(occurred_on, occurred_at)",
    heading: "title",
    title: `coalesce(title, ${spaced("type")})`,
    body: ["location", "description"],
    labels: { ids: "activity_type_id", names: "(SELECT name FROM activity_types WHERE id = r.activity_type_id)" },
    owners: [],
    link: ["activity_participants", "activity_id"]
  },
  life_event: {
    table: "life_events",
    date: "occurred_at",
    heading: "title",
    body: [spaced("event_type"), "description"],
    owners,
    link: ["life_event_contacts", "life_event_id"]
  },
  reminder: {
    table: "reminders",
    date: "reminder_date",
    status: "status",
    heading: "title",
    body: ["description"],
    owners,
    // A birthday's reminder only repeats the contact's name, until the user adds to it.
    where: "(is_auto_generated = 0 OR description IS NOT NULL)"
  },
  gift: {
    table: "gifts",
    date: "date",
    status: "status",
    heading: "name",
    body: ["occasion", "description", "url"],
    owners
  },
  debt: {
    table: "debts",
    date: "coalesce(incurred_at, created_at)",
    status: "status",
    heading: "item",
    body: ["reason"],
    title: "coalesce(item, substr(reason, 1, 80), 'Debt')",
    owners
  },
  task: { table: "tasks", date: "due_date", status: "status", heading: "title", body: ["description"], owners },
  relationship: {
    table: "relationships",
    title: "relationship_type",
    body: [
      "label",
      spaced("relationship_type"),
      spaced("nullif((SELECT relationship_type FROM relationships WHERE id = r.inverse_id), r.relationship_type)"),
      "notes"
    ],
    owners: ["contact_id", "related_contact_id"],
    where: "r.id < r.inverse_id"
  },
  tag: { table: "tags", heading: "name", body: [], owners: [] },
  activity_type: { table: "activity_types", heading: "name", body: [], owners: [] }
}
