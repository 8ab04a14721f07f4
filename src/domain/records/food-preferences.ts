import * as Arr from "effect/Array"
import * as Schema from "effect/Schema"
import { Label, listOf, oneOf, Text } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"
import { fold } from "../text.ts"

export const FOOD_LISTS = ["dietary_restrictions", "allergies", "favorite_foods", "disliked_foods"] as const

export const FoodFields = Schema.Struct({
  dietary_restrictions: Schema.optional(listOf(Label)),
  allergies: Schema.optional(listOf(Label)),
  favorite_foods: Schema.optional(listOf(Label)),
  disliked_foods: Schema.optional(listOf(Label)),
  notes: Schema.optional(Text)
})
export type FoodFields = typeof FoodFields.Type

export const FoodMode = oneOf("replace", "add", "remove")
export type FoodMode = typeof FoodMode.Type

/** A contact has at most one. */
export const FoodPreferences = defineKind({
  name: "food_preferences",
  table: "food_preferences",
  id: idOf("FoodPreferencesId"),
  fields: Schema.Struct({ ...belongsToContact, ...FoodFields.fields })
})

const isSameFood = (a: string, b: string) => fold(a) === fold(b)

/** Both lists, with each food once. */
export const withFoods = (known: ReadonlyArray<string> = [], more: ReadonlyArray<string> = []): Array<string> =>
  Arr.dedupeWith([...known, ...more], isSameFood)

const withLine = (text: string | undefined, line: string) =>
  text === undefined ? line : text.split("\n").includes(line) ? text : `${text}\n${line}`

/** The fields of `given` as they are to be stored. Adding erases nothing, so it adds to the notes too. */
export const foodAfter = (mode: FoodMode, known: FoodFields, given: FoodFields): FoodFields => {
  if (mode === "replace") return given
  const combine = (old: ReadonlyArray<string>, items: ReadonlyArray<string>) =>
    mode === "add" ? withFoods(old, items) : Arr.differenceWith(isSameFood)(old, items)
  const lists = FOOD_LISTS.map((list) => [list, given[list] && combine(known[list] ?? [], given[list])] as const)
  const notes = mode === "add" && given.notes !== undefined ? withLine(known.notes, given.notes) : given.notes
  return { ...Object.fromEntries(lists), notes }
}
