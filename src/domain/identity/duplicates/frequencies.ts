/** How likely two strangers are to agree on a value. A rare value says more than a common one. */
import * as Record from "effect/Record"
import { localPartOf } from "../phones.ts"
import type { Profile } from "./profile.ts"

/** The chance for a value that nobody else in the CRM has. */
const USUAL_CHANCE = {
  given: 1e-2,
  family: 1e-3,
  birthday: 5e-5,
  company: 2e-2,
  email: 1e-6,
  phone: 1e-5,
  handle: 1e-6,
  number: 5e-2,
  street: 1e-3,
  building: 1e-2,
  city: 1e-1,
  postcode: 1e-2
}
export type Counted = keyof typeof USUAL_CHANCE

/** A small CRM cannot show which surnames are common. */
const COMMON_SURNAMES = new Set(
  `adams ahmed ali allen anderson baker brown campbell carter chan chen choi clark cohen das davies davis devi diaz doe
  evans fernandez garcia gomez gonzalez green gupta hall hansen harris hernandez hill huang ivanov jackson johnson jones
  kaur kelly khan kim king kumar lee lewis li lin liu lopez martin martinez meyer miller mitchell moore muller murphy
  nelson nguyen park patel perez ramirez roberts robinson rodriguez rossi sanchez santos sato schmidt scott shah sharma
  silva singh smith suzuki tan tanaka taylor thomas thompson torres tran walker wang white williams wilson wong wright
  wu yang young zhang zhao zhou 王 李 张 刘 陈 김 이 박 佐藤 鈴木 田中 иванов иванова`.split(/\s+/)
)
const COMMON_SURNAME_CHANCE = 1e-2

/** The usual chances weigh as much as this many contacts. */
export const IMAGINED_CONTACTS = 200

export interface Frequencies {
  readonly add: (profile: Profile) => void
  readonly chance: (field: Counted, value: string) => number
}

interface Holders {
  count: number
  last: string
}

/**
 * Add the profiles in name order. Each name counts once for a value, or copies of one person would make their own
 * details look common.
 */
export const makeFrequencies = (): Frequencies => {
  const names = new Set<string>()
  const holders = Record.map(USUAL_CHANCE, () => new Map<string, Holders>())
  return {
    add: ({ nameKey, readings: [{ given, family }], birthday, company, emails, phones, handles, places }) => {
      names.add(nameKey)
      const count = (field: Counted, values: ReadonlyArray<string>) => {
        for (const value of values) {
          const known = holders[field].get(value)
          if (known === undefined) holders[field].set(value, { count: 1, last: nameKey })
          else if (known.last !== nameKey) [known.count, known.last] = [known.count + 1, nameKey]
        }
      }
      count("given", given)
      count("family", family)
      count("birthday", [birthday])
      count("company", [company])
      count("email", emails)
      count("handle", handles)
      count("phone", phones.map(localPartOf))
      for (const place of places) {
        for (const part of ["number", "street", "building", "city", "postcode"] as const) count(part, [place[part]])
      }
    },
    chance: (field, value) => {
      const others = Math.max(0, (holders[field].get(value)?.count ?? 0) - 2)
      const usual = field === "family" && COMMON_SURNAMES.has(value) ? COMMON_SURNAME_CHANCE : USUAL_CHANCE[field]
      return (others + usual * IMAGINED_CONTACTS) / (names.size + IMAGINED_CONTACTS)
    }
  }
}
