/** The one answer to whether two cards are surely one person. A doubt is a no: two cards are easier to mend than one. */
import { birthYearOf, monthDayOf } from "../dates/birthday.ts"
import { fold } from "../text.ts"
import { emailOf, handleOf, isSharedMailbox, type Method, methodKey, phonesOf } from "./methods.ts"
import { compareNames, isStandIn, type NameFit, type Names, readName } from "./names.ts"
import { localPartOf, mayBeSamePhone } from "./phones.ts"
import { sexOf } from "./sex.ts"

export interface Person extends Names {
  readonly birthday?: string | undefined
  readonly gender?: string | undefined
  readonly deceased_date?: string | undefined
}

/** A wider gap is a parent and a child, even if it takes only one digit. */
export const MOST_YEARS_MISTYPED = 11
const MOST_YEARS_MISJUDGED = 5

const MOBILE = /mobil|cell|iphone|handy|portable|movil|celular/
const FIXED = /home|house|landline|work|office|main|fax/

/** NaN unless both years are known. */
export const yearsApart = (a: string, b: string): number => Math.abs((birthYearOf(a) ?? NaN) - (birthYearOf(b) ?? NaN))

/** Whether both cannot be true of one person. An estimate may be a few years out. */
export const birthdaysClash = (a: string, b: string): boolean => {
  const [day, otherDay] = [monthDayOf(a), monthDayOf(b)]
  if (day === undefined || otherDay === undefined) return yearsApart(a, b) > MOST_YEARS_MISJUDGED
  return day !== otherDay || yearsApart(a, b) > 0
}

/**
 * What two cards that have a method in common can be looked up by. A firm's home page, a handle of no known service
 * and a short extension say nothing of who someone is, and have no key.
 */
export const contactPointsOf = (method: Method): Array<string> => {
  const phones = phonesOf(method)
  if (phones.length > 0) return phones.map((phone) => `phone ${localPartOf(phone)}`)
  const isPage = method.type === "website" && /[^/]\/[^/]/.test(method.value)
  return isPage || emailOf(method)?.includes("@") || handleOf(method) ? [methodKey(method)] : []
}

/** How much a method in common says: an `account` is one person's, a `mobile` mostly, and a `household` has several. */
export type Tie = "account" | "mobile" | "household"

/** For two methods with a contact point in common. A phone is a household's unless it is known to be a mobile. */
export const tieBetween = (a: Method, b: Method): Tie | undefined => {
  const phones = phonesOf(a)
  if (phones.length === 0)
    return handleOf(a) || (a.type === "email" && !isSharedMailbox(emailOf(a) ?? "")) ? "account" : "household"
  if (!phones.some((phone) => phonesOf(b).some((other) => mayBeSamePhone(phone, other)))) return undefined
  const labels = [a, b].map(({ type, label = "" }) => (type === "phone" ? fold(label) : "mobile"))
  const isFixed = labels.some((label) => FIXED.test(label) && !MOBILE.test(label))
  return !isFixed && labels.some((label) => MOBILE.test(label)) ? "mobile" : "household"
}

/** Whether something on the cards rules out that they are one person. */
export const areTwoPeople = (a: Person, b: Person): boolean =>
  compareNames(a, b) === "different" || (!!a.birthday && !!b.birthday && birthdaysClash(a.birthday, b.birthday))

const isBornAfterDeath = ({ birthday = "--" }: Person, { deceased_date = "" }: Person) =>
  (birthYearOf(birthday) ?? NaN) > Number.parseInt(deceased_date)

/** What each fit of the names needs, where a mobile counts 1, an account 2, and a birthday beside either 1 more. */
const PROOF_NEEDED: Record<NameFit, number> = { same: 0, compatible: 1, familiar: 2, kindred: 3, different: Infinity }

/** 0 unless the cards are surely one person, and higher the more there is to show it. */
export const certaintyOf = (a: Person, b: Person, ties: ReadonlyArray<Tie>): number => {
  const hasAccount = ties.includes("account")
  const fit = compareNames(a, b)
  // Without a name, an email address is proof enough.
  const isNameless = hasAccount && (isStandIn(a) || isStandIn(b))
  if (ties.length === 0 || isBornAfterDeath(a, b) || isBornAfterDeath(b, a)) return 0

  const [ours, theirs] = [a.birthday ?? "", b.birthday ?? ""]
  const haveBirthdays = ours !== "" && theirs !== ""
  const sexes = [a, b].map((person) => sexOf(person.gender) || readName(person).sex).join("")
  const isContradicted = (haveBirthdays && birthdaysClash(ours, theirs)) || sexes === "mf" || sexes === "fm"
  // One name and one account outweigh a slip, but not a generation.
  const isSlip = fit === "same" && hasAccount && !(haveBirthdays && yearsApart(ours, theirs) > MOST_YEARS_MISTYPED)
  if (isContradicted && !isSlip) return 0

  const shareBirthday =
    haveBirthdays && !isContradicted && monthDayOf(ours) !== undefined && monthDayOf(theirs) !== undefined
  // A son who has his father's name is often reached at his father's address or number too.
  if (readName(a).generation !== readName(b).generation && !shareBirthday && !isNameless) return 0
  // Twins share a birthday and a home phone, and often an initial, so only the same name will do for a household's.
  const own = (hasAccount ? 2 : 0) + Number(ties.includes("mobile"))
  if (!isNameless && own + Number(own > 0 && shareBirthday) < PROOF_NEEDED[fit]) return 0
  return (fit === "same" ? 8 : 0) + (hasAccount ? 4 : 0) + (shareBirthday ? 2 : 0) + ties.length / (ties.length + 1)
}
