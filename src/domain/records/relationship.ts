import * as Schema from "effect/Schema"
import { ContactId, hinted, Label, Text } from "../schema/fields.ts"
import { idOf } from "../schema/ids.ts"
import { belongsToContact, defineKind } from "../schema/kind.ts"

/** `name` and `inverse_type` are in snake case. A type's inverse is a type too. */
export const RelationshipType = defineKind({
  name: "relationship_type",
  table: "relationship_types",
  id: idOf("RelationshipTypeId"),
  fields: Schema.Struct({ name: Label, inverse_type: Label, category: Label })
})

export const RelationshipFields = Schema.Struct({
  ...belongsToContact,
  relationship_type: hinted(Label, "Such as parent, child, sibling, spouse, friend, colleague, boss, mentor"),
  related_contact_id: ContactId,
  notes: Schema.optional(Text)
})
export type RelationshipFields = typeof RelationshipFields.Type

const RelationshipId = idOf("RelationshipId")

/** `contact_id` is the `relationship_type` of `related_contact_id`. Each has a twin that reads the other way. */
export const Relationship = defineKind({
  name: "relationship",
  table: "relationships",
  id: RelationshipId,
  fields: Schema.Struct({
    ...RelationshipFields.fields,
    /** The word that was said for this side, where it was not the type's own: "mother". */
    label: Schema.optional(Label),
    inverse_id: RelationshipId
  })
})

const SPOKEN_TYPES = new Map([
  ["uncle_aunt", "uncle or aunt"],
  ["nephew_niece", "nephew or niece"],
  ["ex_boyfriend_girlfriend", "ex-boyfriend or ex-girlfriend"],
  ["ex_husband_wife", "ex-husband or ex-wife"]
])

export const spokenType = (type: string): string =>
  SPOKEN_TYPES.get(type) ?? type.replace(/_?in_law$/, (end) => end.replaceAll("_", "-")).replaceAll("_", " ")

export const describeRelationship = (name: string, type: string, relatedName: string): string => {
  if (type === "in_love_with") return `${name} is in love with ${relatedName}`
  if (type === "custom") return `${name} is connected to ${relatedName}`
  return `${name} is the ${spokenType(type)} of ${relatedName}`
}
