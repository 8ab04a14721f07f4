import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Relationship, RelationshipFields } from "../domain/records/relationship.ts"
import { ContactId, hinted, Label, listOf, wholeNumber } from "../domain/schema/fields.ts"
import { pagingFields } from "../domain/schema/paging.ts"
import { RelationshipTypes } from "../services/crm/records/relationship-types.ts"
import { Relationships } from "../services/crm/records/relationships.ts"
import { MAP_DEPTH, RelationshipMap } from "../services/crm/reports/relationship-map.ts"
import { Caller } from "./framework/caller.ts"
import { cardActions } from "./framework/record-actions.ts"
import { defineManageTool, defineTool, operation } from "./framework/tool.ts"
import { mapExtras } from "./view-extras.ts"

export const relationshipManage = defineManageTool({
  name: "relationship_manage",
  title: "Manage relationships",
  description:
    'How people are related. contact_id IS THE relationship_type OF related_contact_id: "Ann is my mother" is Ann, mother, me. add needs all three, and records the inverse too, so call it once and check the summary. For someone new use contact_create with relationship. Send the word that was said (wife, brother, neighbour; after a split, update it to ex); for a rare tie, custom with notes. get, update and remove take id, or the two people. define_type adds a relationship_type with its inverse_type (default: itself).',
  tags: ["relationships", "core"],
  actions: {
    ...cardActions(Relationship, Relationships, RelationshipFields, {
      hasForm: true,
      narrowedBy: ["related_contact_id"]
    }),
    list_types: operation({
      access: "read",
      input: Schema.Struct(pagingFields),
      handler: (paging) => Effect.flatMap(RelationshipTypes, (types) => types.list(paging))
    }),
    define_type: operation({
      access: "add",
      input: Schema.Struct({
        relationship_type: Label,
        inverse_type: Schema.optional(Label),
        category: Schema.optional(hinted(Label, "love, family, friend, work or other"))
      }),
      handler: (type) => Effect.flatMap(RelationshipTypes, (types) => types.define(type))
    })
  }
})

export const relationshipMap = defineTool({
  name: "relationship_map",
  title: "Map of people",
  description: `Who is linked to whom, within depth (${MAP_DEPTH}) steps of contact_id (me). from is the type of to. family gives a family tree.`,
  tags: ["relationships"],
  view: "map",
  access: "read",
  input: Schema.Struct({
    contact_id: Schema.optional(ContactId),
    depth: Schema.optional(wholeNumber(1, 10)),
    tags: Schema.optional(listOf(Label)),
    family: Schema.optional(Schema.Boolean)
  }),
  handler: Effect.fnUntraced(function* (filter) {
    return yield* Effect.tap((yield* RelationshipMap).of(filter, !(yield* Caller).isReadOnly), mapExtras)
  })
})
