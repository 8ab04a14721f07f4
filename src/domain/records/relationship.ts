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
  fields: Schema.Struct({ ...RelationshipFields.fields, inverse_id: RelationshipId })
})

const EVERYDAY_WORDS = {
  parent: "mother father mom mum mommy mummy mama dad daddy papa",
  child: "son daughter kid children kids",
  sibling: "brother sister twin half_brother half_sister",
  spouse: "wife husband married",
  significant_other: "partner boyfriend girlfriend fiance fiancee",
  ex_boyfriend_girlfriend: "ex ex_boyfriend ex_girlfriend ex_partner",
  ex_husband_wife: "ex_husband ex_wife ex_spouse",
  grandparent: "grandmother grandfather grandma grandpa granny granddad grandad nana",
  grandchild: "grandson granddaughter grandkid grandchildren",
  uncle_aunt: "uncle aunt auntie aunty",
  nephew_niece: "nephew niece",
  godparent: "godmother godfather",
  godchild: "godson goddaughter",
  step_parent:
    "stepparent stepmother stepfather stepmom stepmum stepdad step_mother step_father step_mom step_mum step_dad",
  step_child: "stepchild stepson stepdaughter step_son step_daughter",
  best_friend: "bestfriend bff",
  colleague: "coworker co_worker workmate teammate",
  boss: "manager supervisor employer",
  subordinate: "employee report direct_report",
  protege: "mentee"
}
const TYPE_BY_WORD = new Map(
  Object.entries(EVERYDAY_WORDS).flatMap(([type, words]) => words.split(" ").map((word) => [word, type] as const))
)

/** The built-in type that an everyday word in snake case means: `mother` gives `parent`. */
export const typeMeantBy = (word: string): string | undefined => TYPE_BY_WORD.get(word)

const SPOKEN_TYPES = new Map([
  ["uncle_aunt", "uncle or aunt"],
  ["nephew_niece", "nephew or niece"],
  ["ex_boyfriend_girlfriend", "ex-boyfriend or ex-girlfriend"],
  ["ex_husband_wife", "ex-husband or ex-wife"]
])

export const describeRelationship = (name: string, type: string, relatedName: string): string => {
  if (type === "in_love_with") return `${name} is in love with ${relatedName}`
  if (type === "custom") return `${name} is connected to ${relatedName}`
  return `${name} is the ${SPOKEN_TYPES.get(type) ?? type.replaceAll("_", " ")} of ${relatedName}`
}
