/** Where the text of each kind of record comes from. A new text field is searchable once it is named here. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { FOOD_LISTS } from "../../../domain/records/food-preferences.ts"
import { describeRelationship } from "../../../domain/records/relationship.ts"
import { BETWEEN_FIELDS, type Document, type EntityType, type Subject } from "../../../domain/search/documents.ts"
import { CrmDatabase } from "../../database.ts"

/** Each part is SQL about the record `r`. */
interface Source {
  readonly table: string
  readonly heading?: string
  readonly body: ReadonlyArray<string>
  /** What a result is called, if not by its heading. */
  readonly title?: string
  /** The columns that hold the contacts without whom the record is hidden. */
  readonly owners: ReadonlyArray<string>
  /** The table that lists more contacts, and its column for the record. */
  readonly link?: readonly [table: string, column: string]
  readonly where?: string
}

const joined = (separator: string, ...parts: ReadonlyArray<string>) =>
  `nullif(concat_ws('${separator}', ${parts.join(", ")}), '')`
const spaced = (column: string) => `replace(${column}, '_', ' ')`
const details = (table: string, text: string) =>
  `(SELECT string_agg(${text}, '${BETWEEN_FIELDS}') FROM ${table} d WHERE d.contact_id = r.id AND d.deleted_at IS NULL)`
const foodList = (list: string) =>
  `'${list.replace("_", " ")}: ' || (SELECT string_agg(value, ', ') FROM json_each(d.${list}))`

const owners = ["contact_id"]

export const SOURCES: Readonly<Record<EntityType, Source>> = {
  contact: {
    table: "contacts",
    title: "r.name",
    heading: joined(BETWEEN_FIELDS, joined(" ", "first_name", "middle_name", "last_name"), "nickname", "maiden_name"),
    body: [
      "job_title, company, industry",
      `(SELECT string_agg(t.name, ', ') FROM contact_tags l JOIN tags t ON t.id = l.tag_id
        WHERE l.contact_id = r.id AND t.deleted_at IS NULL)`,
      details("contact_methods", joined(": ", "label", "value")),
      details("addresses", joined(": ", "label", joined(", ", ...ADDRESS_PARTS))),
      details("custom_fields", joined(": ", "field_group", "field_name", "field_value")),
      details("food_preferences", joined(BETWEEN_FIELDS, ...FOOD_LISTS.map(foodList), "notes")),
      "met_at_location, met_description, work_notes, gender, pronouns"
    ],
    owners: []
  },
  note: { table: "notes", heading: "title", body: ["body"], title: "coalesce(title, 'Note')", owners },
  activity: {
    table: "activities",
    heading: "title",
    title: `coalesce(title, ${spaced("type")})`,
    body: ["(SELECT name FROM activity_types WHERE id = r.activity_type_id)", "location", "description"],
    owners: [],
    link: ["activity_participants", "activity_id"]
  },
  life_event: {
    table: "life_events",
    heading: "title",
    body: [spaced("event_type"), "description"],
    owners,
    link: ["life_event_contacts", "life_event_id"]
  },
  reminder: {
    table: "reminders",
    heading: "title",
    body: ["description"],
    owners,
    // A birthday's reminder only repeats the contact's name, until the user adds to it.
    where: "(is_auto_generated = 0 OR description IS NOT NULL)"
  },
  gift: { table: "gifts", heading: "name", body: ["occasion", "description", "url"], owners },
  debt: { table: "debts", body: ["reason"], title: "coalesce(substr(reason, 1, 80), 'Debt')", owners },
  task: { table: "tasks", heading: "title", body: ["description"], owners },
  relationship: {
    table: "relationships",
    title: "relationship_type",
    body: [
      spaced("relationship_type"),
      spaced("nullif((SELECT relationship_type FROM relationships WHERE id = r.inverse_id), r.relationship_type)"),
      "notes"
    ],
    owners: ["contact_id", "related_contact_id"],
    where: "r.id < r.inverse_id"
  }
}

const SUBJECT = "json_array(c.id, c.name, c.deleted_at)"
const decodeSubjects = Schema.decodeSync(
  Schema.parseJson(Schema.Array(Schema.Tuple(Schema.String, Schema.String, Schema.NullOr(Schema.String))))
)
const subjectsIn = (list: string | null): Array<Subject> =>
  list === null ? [] : decodeSubjects(`[${list}]`).map(([id, name, gone]) => ({ id, name, isDeleted: gone !== null }))

interface SourceRow {
  readonly id: string
  readonly title: string
  readonly heading: string | null
  readonly body: string | null
  readonly owners: string | null
  readonly linked: string | null
  readonly deleted_at: string | null
}

const selectFrom = ({ table, heading = "NULL", title = heading, body, owners, link, where = "TRUE" }: Source) => {
  const eachOwner = owners.map((column) => `(SELECT ${SUBJECT} FROM contacts c WHERE c.id = r.${column})`)
  const linked =
    link &&
    `(SELECT string_agg(${SUBJECT}, ',' ORDER BY l.position)
      FROM ${link[0]} l JOIN contacts c ON c.id = l.contact_id WHERE l.${link[1]} = r.id)`
  return `SELECT r.id, r.deleted_at, ${title} AS title, ${heading} AS heading, ${joined(BETWEEN_FIELDS, ...body)} AS body,
    ${joined(",", "NULL", ...eachOwner)} AS owners, ${linked ?? "NULL"} AS linked FROM ${table} r WHERE ${where}`
}
const SELECTS = new Map(Object.entries(SOURCES).map(([type, source]) => [type, selectFrom(source)]))

const documentOf = (entity_type: EntityType, row: SourceRow): Document => {
  const { id } = row
  const isDeleted = row.deleted_at !== null
  const owners = entity_type === "contact" ? [{ id, name: row.title, isDeleted }] : subjectsIn(row.owners)
  const subjects = [...owners, ...subjectsIn(row.linked)]
  const isHidden =
    owners.some((owner) => owner.isDeleted) || (subjects.length > 0 && subjects.every((one) => one.isDeleted))
  const [from = "", to = ""] = owners.map(({ name }) => name)
  return {
    entity_type,
    id,
    title: entity_type === "relationship" ? describeRelationship(from, row.title, to) : row.title,
    heading: row.heading ?? "",
    body: row.body ?? "",
    subjects,
    state: isDeleted ? "deleted" : isHidden ? "hidden" : "live"
  }
}

/** Reads the records of one type with these ids, the trash included, in one statement. */
export const documentReader = Effect.map(
  CrmDatabase,
  ({ sql, all }) =>
    (type: EntityType, ids: ReadonlyArray<string>) =>
      Effect.map(
        all(sql<SourceRow>`${sql.literal(SELECTS.get(type) ?? "")} AND r.id IN ${sql.in(ids)} ORDER BY r.id`),
        (rows) => rows.map((row) => documentOf(type, row))
      )
)
