import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { Address, AddressFields } from "../domain/records/address.ts"
import { ContactMethod, ContactMethodFields } from "../domain/records/contact-method.ts"
import { CustomField, CustomFieldFields } from "../domain/records/custom-field.ts"
import { FoodFields, FoodMode } from "../domain/records/food-preferences.ts"
import { belongsToContact } from "../domain/schema/kind.ts"
import { ContactDetails } from "../services/crm/records/contact-details.ts"
import { Food } from "../services/crm/records/food.ts"
import { cardActions, changesOf } from "./framework/record-actions.ts"
import { defineManageTool, defineTool } from "./framework/tool.ts"

const BY_WORDS = "id may be words from it, with contact_id."

export const contactMethodManage = defineManageTool({
  name: "contact_method_manage",
  title: "Manage contact methods",
  description: `A person's emails, phones, handles and websites. add needs contact_id, type and value; for any other service use the type other with a label. ${BY_WORDS}`,
  tags: ["contacts"],
  isForWriting: true,
  actions: cardActions(
    ContactMethod,
    Effect.map(ContactDetails, ({ methods }) => methods),
    ContactMethodFields,
    { keepsFormer: true, narrowedBy: ["type"] }
  )
})

export const addressManage = defineManageTool({
  name: "address_manage",
  title: "Manage addresses",
  description: `A person's postal addresses. add needs contact_id and any one part: a city alone is enough. ${BY_WORDS}`,
  tags: ["contacts"],
  isForWriting: true,
  actions: cardActions(
    Address,
    Effect.map(ContactDetails, ({ addresses }) => addresses),
    AddressFields,
    { hasForm: true, keepsFormer: true }
  )
})

export const customFieldManage = defineManageTool({
  name: "custom_field_manage",
  title: "Manage custom fields",
  description: `Short facts that fit no other field, such as a shoe size. add needs contact_id, field_name and field_value; to correct one, update it. ${BY_WORDS}`,
  tags: ["contacts"],
  isForWriting: true,
  actions: cardActions(
    CustomField,
    Effect.map(ContactDetails, ({ customFields }) => customFields),
    CustomFieldFields,
    { narrowedBy: ["field_name"] }
  )
})

export const foodPreferencesGet = defineTool({
  name: "food_preferences_get",
  title: "Get food preferences",
  description: "One person's diet, allergies and tastes. For several, contact_list with include food.",
  tags: ["food"],
  access: "read",
  // Never cut, because an upsert replaces a list with what was read here.
  resultLimit: Infinity,
  input: Schema.Struct(belongsToContact),
  handler: ({ contact_id }) => Effect.flatMap(Food, (food) => food.get(contact_id))
})

export const foodPreferencesUpsert = defineTool({
  name: "food_preferences_upsert",
  title: "Set food preferences",
  description:
    "Record a person's diet, allergies and tastes. Send mode add for something new, remove for something outdated. Without it each list given REPLACES that list.",
  tags: ["food"],
  access: "edit",
  input: changesOf(Schema.Struct({ ...belongsToContact, mode: Schema.optional(FoodMode) }), FoodFields),
  handler: (changes) => Effect.flatMap(Food, (food) => food.upsert(changes.contact_id, changes, changes.mode))
})
