import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { hinted, Label } from "../domain/fields.ts"
import { pagingFields } from "../domain/paging.ts"
import { RelationshipFields } from "../domain/records/relationship.ts"
import { RelationshipTypes } from "../services/crm/relationship-types.ts"
import { Relationships } from "../services/crm/relationships.ts"
import { cardActions, contactFilter, listFields } from "./framework/record-actions.ts"
import { defineManageTool, operation } from "./framework/tool.ts"

export const relationshipManage = defineManageTool({
  name: "relationship_manage",
  title: "Manage relationships",
  description:
    'How people are related. contact_id IS THE relationship_type OF related_contact_id: "Ann is my mother" is Ann, mother, me. The inverse is recorded too. add needs all three; everyday words (wife, brother, boss, friend) work as types. update, remove and restore take id. define_type adds a relationship_type with its inverse_type.',
  tags: ["relationships", "core"],
  actions: {
    ...cardActions(Relationships, RelationshipFields, { hasForm: true }),
    list: operation({
      access: "read",
      input: Schema.Struct({ ...contactFilter, ...listFields }),
      handler: (filter) => Effect.flatMap(Relationships, (relationships) => relationships.list(filter))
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
