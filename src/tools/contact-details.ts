import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { belongsToContact } from "../domain/kind.ts"
import { AddressFields } from "../domain/records/address.ts"
import { ContactMethodFields } from "../domain/records/contact-method.ts"
import { CustomFieldFields } from "../domain/records/custom-field.ts"
import { FoodFields } from "../domain/records/food-preferences.ts"
import { ContactDetails } from "../services/crm/contact-details.ts"
import { Food } from "../services/crm/food.ts"
import { cardActions, changesOf } from "./framework/record-actions.ts"
import { defineManageTool, defineTool } from "./framework/tool.ts"

const BY_ID = "The others take the id that contact_get shows."

export const contactMethodManage = defineManageTool({
  name: "contact_method_manage",
  title: "Manage contact methods",
  description: `A person's emails, phones, handles and websites. add needs contact_id, type and value. ${BY_ID}`,
  tags: ["contacts"],
  actions: cardActions(
    Effect.map(ContactDetails, ({ methods }) => methods),
    ContactMethodFields
  )
})

export const addressManage = defineManageTool({
  name: "address_manage",
  title: "Manage addresses",
  description: `A person's addresses; a city alone is enough. add needs contact_id. ${BY_ID}`,
  tags: ["contacts"],
  actions: cardActions(
    Effect.map(ContactDetails, ({ addresses }) => addresses),
    AddressFields,
    { hasForm: true }
  )
})

export const customFieldManage = defineManageTool({
  name: "custom_field_manage",
  title: "Manage custom fields",
  description: `Facts that fit no other field, such as a shoe size. add needs contact_id, field_name and field_value. ${BY_ID}`,
  tags: ["contacts"],
  actions: cardActions(
    Effect.map(ContactDetails, ({ customFields }) => customFields),
    CustomFieldFields
  )
})

export const foodPreferencesGet = defineTool({
  name: "food_preferences_get",
  title: "Get food preferences",
  description: "A person's diet, allergies, and the foods they like and dislike.",
  tags: ["food"],
  access: "read",
  input: Schema.Struct(belongsToContact),
  handler: ({ contact_id }) => Effect.flatMap(Food, (food) => food.get(contact_id))
})

export const foodPreferencesUpsert = defineTool({
  name: "food_preferences_upsert",
  title: "Set food preferences",
  description: "Each list given replaces that list, and the others are kept. To add an item, send the old items too.",
  tags: ["food"],
  access: "edit",
  input: changesOf(Schema.Struct(belongsToContact), FoodFields),
  handler: (changes) => Effect.flatMap(Food, (food) => food.upsert(changes.contact_id, changes))
})
