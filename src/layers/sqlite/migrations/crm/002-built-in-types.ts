import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { instantOf } from "../../../../domain/dates/zones.ts"
import type { Migration } from "../../open-database.ts"

const ACTIVITY_TYPES = {
  "Food & Drink": ["Coffee", "Lunch", "Dinner", "Drinks", "Brunch"],
  Entertainment: ["Movie", "Concert", "Theater", "Museum", "Game night"],
  "Sports & Outdoors": ["Hiking", "Running", "Gym", "Cycling", "Swimming"],
  Social: ["Party", "Wedding", "Birthday celebration", "Holiday gathering"],
  Travel: ["Trip", "Vacation", "Day trip"],
  General: ["Hangout", "Errand", "Favor"]
}

/** A slash joins a type to its inverse. The others are their own. */
const RELATIONSHIP_TYPES = {
  love: "significant_other spouse date lover in_love_with secret_lover ex_boyfriend_girlfriend ex_husband_wife",
  family:
    "parent/child sibling grandparent/grandchild uncle_aunt/nephew_niece cousin godparent/godchild step_parent/step_child",
  friend: "friend best_friend",
  work: "colleague boss/subordinate mentor/protege",
  other: "custom"
}

/** Their ids are the same in every CRM, so an export's records fit any other. */
export const builtInTypes: Migration = Effect.fnUntraced(function* ({ sql, run }) {
  const now = instantOf(yield* Clock.currentTimeMillis)
  const stamps = { created_at: now, updated_at: now }

  const activityTypes = Object.entries(ACTIVITY_TYPES).flatMap(([category, names]) =>
    names.map((name) => {
      const name_key = name.toLowerCase()
      return { id: `type-${name_key.replace(" ", "-")}`, name, name_key, category, ...stamps }
    })
  )
  yield* run(sql`INSERT INTO activity_types ${sql.insert(activityTypes)}`)

  const relationshipTypes = Object.entries(RELATIONSHIP_TYPES).flatMap(([category, pairs]) =>
    pairs.split(" ").flatMap((pair) => {
      const names = pair.split("/")
      return names.map((name, side) => ({ id: name, name, inverse_type: names[1 - side] ?? name, category, ...stamps }))
    })
  )
  yield* run(sql`INSERT INTO relationship_types ${sql.insert(relationshipTypes)}`)
})
