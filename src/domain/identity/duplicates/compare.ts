import { monthDayOf } from "../../dates/birthday.ts"
import { isWithinEdits } from "../../search/typos.ts"
import { generationsClash, wordsClash } from "../names.ts"
import { birthdaysClash, MOST_YEARS_MISTYPED, yearsApart } from "../person.ts"
import { localPartOf, mayBeSamePhone } from "../phones.ts"
import { nameClues } from "./compare-names.ts"
import { comparePlaces } from "./compare-places.ts"
import * as Findings from "./findings.ts"
import { BIRTHDAY, type Clue, clue } from "./findings.ts"
import type { Frequencies } from "./frequencies.ts"
import type { Profile } from "./profile.ts"

const BIRTHDAY_TYPO_CHANCE = 2e-3

const compareBirthdays = (a: string, b: string, { chance }: Frequencies): Clue | undefined => {
  if (a === "" || b === "") return undefined
  const [day, otherDay] = [monthDayOf(a), monthDayOf(b)]
  const years = yearsApart(a, b)
  if (day === undefined || otherDay === undefined) return birthdaysClash(a, b) ? clue(BIRTHDAY.differs) : undefined
  if (Number.isNaN(years)) return day === otherDay ? clue(BIRTHDAY.same, 1 / 365) : clue(BIRTHDAY.differs)
  if (a === b) return clue(BIRTHDAY.same, chance("birthday", a))
  const isDayForMonth = years === 0 && day === `${otherDay.slice(3)}-${otherDay.slice(0, 2)}`
  const isTypo = isDayForMonth || (years <= MOST_YEARS_MISTYPED && isWithinEdits(a, b, 1))
  return isTypo ? clue(BIRTHDAY.typo, BIRTHDAY_TYPO_CHANCE) : clue(BIRTHDAY.differs)
}

type SameOrNot = typeof Findings.EMAIL

const compareLists = <Value>(
  { same, differs }: SameOrNot,
  mine: ReadonlyArray<Value>,
  theirs: ReadonlyArray<Value>,
  chance: (value: Value) => number,
  isSame = (a: Value, b: Value) => a === b
) => {
  if (mine.length === 0 || theirs.length === 0) return undefined
  const shared = mine.find((a) => theirs.some((b) => isSame(a, b)))
  return shared === undefined ? clue(differs) : clue(same, chance(shared))
}

/** For a field that can tell two people apart, but in which agreeing shows next to nothing. */
const conflict = ({ differs }: SameOrNot, a: string, b: string) =>
  a !== "" && b !== "" && a !== b ? clue(differs) : undefined

const compareCompanies = (a: string, b: string, { chance }: Frequencies) => {
  if (a === "" || b === "") return undefined
  return a.startsWith(b) || b.startsWith(a)
    ? clue(Findings.COMPANY.same, chance("company", a))
    : clue(Findings.COMPANY.differs)
}

/** A clue for each field that both contacts have. Between a Sr. and a Jr. no other counts. */
export const compare = (a: Profile, b: Profile, frequencies: Frequencies): Array<Clue> => {
  if (generationsClash(a.parts, b.parts)) return [clue(Findings.GENERATION.differs)]
  const { chance } = frequencies
  return [
    ...nameClues(a, b, frequencies),
    compareBirthdays(a.birthday, b.birthday, frequencies),
    compareLists(Findings.EMAIL, a.emails, b.emails, (email) => chance("email", email)),
    compareLists(Findings.PHONE, a.phones, b.phones, (phone) => chance("phone", localPartOf(phone)), mayBeSamePhone),
    compareLists(Findings.HANDLE, a.handles, b.handles, (handle) => chance("handle", handle)),
    comparePlaces(a.places, b.places, frequencies),
    compareCompanies(a.company, b.company, frequencies),
    wordsClash(a.parts.middle, b.parts.middle) ? clue(Findings.MIDDLE_NAME.differs) : undefined,
    // A father mostly goes without the "Sr".
    conflict(Findings.GENERATION, a.parts.generation || "i", b.parts.generation || "i"),
    conflict(Findings.GENDER, a.gender, b.gender)
  ].filter((one) => one !== undefined)
}
