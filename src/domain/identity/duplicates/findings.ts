/** All that comparing one field of two contacts can show. */
import * as Record from "effect/Record"

export interface Finding {
  readonly field: string
  /** How often it is seen between two records of one person, until the CRM shows otherwise. */
  readonly inOnePerson: number
  /** How often it is seen between two people who are family, or share a home or an office. */
  readonly inKin: number
  /** For the reason given to the user. */
  readonly words: string
}

const findingsOf = <Level extends string>(
  field: string,
  levels: Record<Level, readonly [inOnePerson: number, inKin: number, words: string]>
) => Record.map(levels, ([inOnePerson, inKin, words]): Finding => ({ field, inOnePerson, inKin, words }))

const sameOrNot = (field: string, inOnePerson: number, inKin: number) =>
  findingsOf(field, {
    same: [inOnePerson, inKin, `same ${field}`],
    differs: [1 - inOnePerson, 1 - inKin, `different ${field}`]
  })

export const GIVEN = findingsOf("first name", {
  same: [0.8, 0.02, "same first name"],
  nickname: [0.1, 0.003, "one first name is a form of the other"],
  typo: [0.08, 0.005, "first names a typo apart"],
  alike: [0.019, 0.03, "similar first names"],
  differs: [0.001, 0.942, "different first name"]
})

export const FAMILY = findingsOf("last name", {
  same: [0.85, 0.7, "same last name"],
  typo: [0.09, 0.01, "last names a typo apart"],
  alike: [0.02, 0.01, "similar last names"],
  differs: [0.04, 0.28, "different last name"]
})

export const BIRTHDAY = findingsOf("birthday", {
  same: [0.977, 0.02, "same birthday"],
  typo: [0.02, 0.002, "birthdays a typo apart"],
  differs: [0.003, 0.978, "different birthday"]
})

export const ADDRESS = findingsOf("address", {
  same: [0.8, 0.5, "same address"],
  alike: [0.1, 0.2, "similar address"],
  differs: [0.1, 0.3, "different address"]
})

export const EMAIL = sameOrNot("email", 0.85, 0.15)
export const PHONE = sameOrNot("phone", 0.85, 0.3)
export const HANDLE = sameOrNot("social account", 0.85, 0.01)
export const COMPANY = sameOrNot("company", 0.85, 0.3)
export const MIDDLE_NAME = sameOrNot("middle name", 0.98, 0.3)
export const GENERATION = sameOrNot("generation", 0.99, 0.05)
export const GENDER = sameOrNot("gender", 0.995, 0.5)

export interface Clue {
  readonly finding: Finding
  /** How often two strangers would show the same, with these very values. */
  readonly chance: number
}

export const clue = (finding: Finding, chance = 1): Clue => ({ finding, chance: Math.min(1, chance) })
