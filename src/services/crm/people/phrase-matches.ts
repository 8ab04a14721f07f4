import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { quote } from "../../../domain/errors.ts"
import {
  continuesRelation,
  describingPhrasesIn,
  isPhrase,
  type RelationPhrase,
  relationPhrasesIn
} from "../../../domain/identity/phrases.ts"
import type { Relation } from "../../../domain/identity/relations.ts"
import { relationMeantBy, type TypeDefinition } from "../../../domain/records/relationship-types.ts"
import { RelationshipTypes } from "../records/relationship-types.ts"
import { descriptionChecker } from "./descriptions.ts"
import { nameMatcher } from "./name-matches.ts"
import { newcomersFirst } from "./newcomers.ts"
import { type Finding, relativeFinder } from "./relatives.ts"

/** Words that fit more people than this say nothing of whose relative is meant. */
const MOST_OWNERS = 20

type Types = ReadonlyArray<TypeDefinition>
type Search = (words: string, types: Types) => Effect.Effect<ReadonlyArray<Finding>>

export const isSure = ({ doubt }: Finding): boolean => doubt === undefined

/** Each person once, and without a doubt if any finding of them has none. */
const distinct = (findings: ReadonlyArray<Finding>) => {
  const sureLast = [...findings.filter((one) => !isSure(one)).toReversed(), ...findings.filter(isSure)]
  const best = new Map(sureLast.map((finding) => [finding.id, finding]))
  return findings.filter((finding) => best.get(finding.id) === finding)
}

/** Finds whom words mean by a relation or a description, the deleted too. */
export const phraseMatcher = Effect.gen(function* () {
  const relationshipTypes = yield* RelationshipTypes
  const matching = yield* nameMatcher
  const relatives = yield* relativeFinder
  const isDescribedBy = yield* descriptionChecker

  const named = (words: string) =>
    Effect.map(matching(words), (matches) =>
      matches.map(({ id, deleted_at, rank }) => ({ id, isDeleted: deleted_at !== null, rank }))
    )

  /** Those whom the "Sarah" of "Sarah's husband" may be. Which Sarah has a husband on record does not settle it. */
  const ownersCalled: Search = Effect.fnUntraced(function* (words, types) {
    const byName = yield* newcomersFirst(yield* named(words))
    const found: ReadonlyArray<Finding> =
      byName.length > 0 ? byName.filter(({ rank }) => rank === byName[0]?.rank) : yield* byPhrase(words, types)
    const live = found.filter(({ isDeleted }) => !isDeleted)
    const sure = live.filter(isSure)
    if (sure.length === 0) return live
    return sure.length === 1
      ? sure
      : sure.map((one) => ({ ...one, doubt: `${quote(words)} fits ${sure.length} people` }))
  })

  const relativesOf = Effect.fnUntraced(function* (owner: Finding, relation: Relation, phrase: RelationPhrase) {
    const { name } = phrase
    const ownWord = phrase.owner === "me" ? phrase.relation : undefined
    const namesakes = name === undefined ? undefined : new Set((yield* named(name)).map(({ id }) => id))
    const isCalledSo = ({ id }: Finding) => namesakes?.has(id) ?? true
    // With a name to go by, "my brother Kit" need not be known to be a man.
    const recorded = (yield* relatives.recorded(owner.id, relation))
      .filter(isCalledSo)
      .map((one) => (namesakes ? { ...one, doubt: undefined } : one))
    const inferred = recorded.some(isSure)
      ? []
      : (yield* relatives.inferred(owner.id, relation, ownWord)).filter(isCalledSo)
    return [...recorded, ...inferred].map((one) => ({
      ...one,
      doubt: [one.doubt, owner.doubt].filter(Boolean).join("; ") || undefined
    }))
  })

  const byRelation: Search = Effect.fnUntraced(function* (words, types) {
    for (const phrase of relationPhrasesIn(words)) {
      const relation = relationMeantBy(types, phrase.relation)
      if (relation === undefined) continue
      const owners = (yield* ownersCalled(phrase.owner, types)).slice(0, MOST_OWNERS)
      const found = (yield* Effect.forEach(owners, (owner) => relativesOf(owner, relation, phrase))).flat()
      if (found.length > 0) return found
    }
    return []
  })

  const byDescription: Search = Effect.fnUntraced(function* (words, types) {
    for (const { subject, description } of describingPhrasesIn(words)) {
      const byName = yield* named(subject)
      if (byName.length === 0 && continuesRelation(description)) continue
      const subjects: ReadonlyArray<Finding> = byName.length > 0 ? byName : yield* byRelation(subject, types)
      if (subjects.length === 0) continue
      const described = yield* Effect.filter(subjects, ({ id }) => isDescribedBy(id, description, types))
      // "Tom, Sarah's husband"
      const related = (yield* byRelation(description, types)).flatMap((relative) =>
        subjects.filter(({ id }) => id === relative.id).map((one) => (isSure(one) ? relative : one))
      )
      if (described.length + related.length > 0) return [...described, ...related]
    }
    return []
  })

  const byPhrase: Search = Effect.fnUntraced(function* (words, types) {
    const related = yield* byRelation(words, types)
    return distinct(related.some(isSure) ? related : Arr.appendAll(related, yield* byDescription(words, types)))
  })

  return (words: string) =>
    isPhrase(words) ? Effect.flatMap(relationshipTypes.all, (types) => byPhrase(words, types)) : Effect.succeed([])
})
