import * as Schema from "effect/Schema"
import { Label, listOf, Text } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"

export const FOOD_LISTS = ["dietary_restrictions", "allergies", "favorite_foods", "disliked_foods"] as const

export const FoodFields = Schema.Struct({
  dietary_restrictions: Schema.optional(listOf(Label)),
  allergies: Schema.optional(listOf(Label)),
  favorite_foods: Schema.optional(listOf(Label)),
  disliked_foods: Schema.optional(listOf(Label)),
  notes: Schema.optional(Text)
})

/** A contact has at most one. */
export const FoodPreferences = defineKind({
  name: "food_preferences",
  table: "food_preferences",
  id: idOf("FoodPreferencesId"),
  fields: Schema.Struct({ ...belongsToContact, ...FoodFields.fields })
})
