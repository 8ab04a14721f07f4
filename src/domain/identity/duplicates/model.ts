/**
 * Fellegi and Sunter's record linkage, with a third class. A pair is one person, or kin, or strangers, and each clue
 * multiplies the odds of the first two against the last. Without kin, every household would look like one person.
 */
import type * as Iterable from "effect/Iterable"
import { ADDRESS, BIRTHDAY, type Clue, COMPANY, EMAIL, FAMILY, type Finding, GIVEN, PHONE } from "./findings.ts"
import { IMAGINED_CONTACTS } from "./frequencies.ts"

export interface Model {
  /** The odds for any two contacts, before they are compared. */
  readonly onePerson: number
  readonly kin: number
  /** The rates that this CRM has shown, in place of a finding's own. */
  readonly inOnePerson: ReadonlyMap<Finding, number>
  readonly inKin: ReadonlyMap<Finding, number>
}

const DUPLICATES_PER_CONTACT = 0.1
const KIN_PER_CONTACT = 0.5
/** The usual rates weigh as much as this many pairs. */
const IMAGINED_PAIRS = 20
/** More "twins" than this among kin are one person whose first name was entered wrongly. */
const MOST_TWINS = 0.25
/** An email address is a person's own, unless all else says that a family shares it. */
const SHARED_EMAIL_SCORE = 0.6

const LEARNED = [GIVEN, FAMILY, BIRTHDAY, ADDRESS, EMAIL, PHONE, COMPANY].flatMap((levels) =>
  Object.values<Finding>(levels)
)

export const usualModel = (contacts: number): Model => ({
  onePerson: DUPLICATES_PER_CONTACT / (contacts + IMAGINED_CONTACTS),
  kin: KIN_PER_CONTACT / (contacts + IMAGINED_CONTACTS),
  inOnePerson: new Map(),
  inKin: new Map()
})

const chancesOf = (model: Model, clues: ReadonlyArray<Clue>) => {
  let { onePerson, kin } = model
  for (const { finding, chance } of clues) {
    onePerson *= (model.inOnePerson.get(finding) ?? finding.inOnePerson) / chance
    kin *= (model.inKin.get(finding) ?? finding.inKin) / chance
  }
  const all = onePerson + kin + 1
  return { onePerson: onePerson / all, kin: kin / all }
}

/** The probability that the clues are of one person. */
export const scoreOf = (model: Model, clues: ReadonlyArray<Clue>): number => {
  const shows = (finding: Finding) => clues.some((one) => one.finding === finding)
  const ownsEmail = shows(EMAIL.same) && !(shows(GIVEN.differs) && (shows(FAMILY.same) || shows(BIRTHDAY.differs)))
  return Math.max(chancesOf(model, clues).onePerson, ownsEmail ? SHARED_EMAIL_SCORE : 0)
}

/** Whether the pair could count under any model: it has that much in common, whatever its differences. */
export const isWorthWeighing = (model: Model, clues: ReadonlyArray<Clue>): boolean =>
  clues.reduce((odds, { chance }) => odds / chance, model.onePerson) > 0.5

const makeTally = () => {
  const counts = new Map<Finding | string, number>()
  const add = (key: Finding | string, weight: number) => counts.set(key, (counts.get(key) ?? 0) + weight)
  let pairs = 1
  return {
    add: (clues: ReadonlyArray<Clue>, weight: number) => {
      pairs += weight
      for (const { finding } of clues) for (const key of [finding, finding.field]) add(key, weight)
    },
    pairs: () => pairs,
    rate: (finding: Finding, usual: number) =>
      ((counts.get(finding) ?? 0) + usual * IMAGINED_PAIRS) / ((counts.get(finding.field) ?? 0) + IMAGINED_PAIRS)
  }
}

/**
 * One round of expectation-maximisation: the rates that the pairs show, each weighed by the model so far. The rest of
 * `allPairs` are taken for strangers.
 */
export const refine = (model: Model, pairs: Iterable<ReadonlyArray<Clue>>, allPairs: number): Model => {
  const [onePerson, kin] = [makeTally(), makeTally()]
  for (const clues of pairs) {
    const chances = chancesOf(model, clues)
    onePerson.add(clues, chances.onePerson)
    kin.add(clues, chances.kin)
  }
  const inKin = new Map(LEARNED.map((finding) => [finding, kin.rate(finding, finding.inKin)]))
  // Having different first names is what makes a pair kin, so that is never unlearned.
  for (const finding of Object.values(GIVEN)) inKin.delete(finding)
  inKin.set(BIRTHDAY.same, Math.min(MOST_TWINS, kin.rate(BIRTHDAY.same, BIRTHDAY.same.inKin)))
  return {
    onePerson: onePerson.pairs() / allPairs,
    kin: kin.pairs() / allPairs,
    inOnePerson: new Map(LEARNED.map((finding) => [finding, onePerson.rate(finding, finding.inOnePerson)])),
    inKin
  }
}

/** What agrees, then what does not. */
export const reasonOf = (clues: ReadonlyArray<Clue>): string => {
  const wordsOf = (agrees: boolean) =>
    clues
      .filter(({ chance }) => chance < 1 === agrees)
      .map(({ finding }) => finding.words)
      .join(", ")
      .replace("same first name, same last name", "same name")
  return [wordsOf(true), wordsOf(false)].filter(Boolean).join("; but ")
}
