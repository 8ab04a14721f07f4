export interface PersonName {
  readonly prefix?: string
  readonly first_name?: string
  readonly middle_name?: string
  readonly last_name?: string
  readonly suffix?: string
}

const PREFIX = /^(mr|mrs|ms|mx|miss|dr|prof|rev|sir|herr|frau|mme)\.?$/i
const SUFFIX = /^(jr|sr|ii|iii|iv|phd|ph\.d|md|m\.d|esq|mba|inc|ltd|llc)\.?$/i
const PARTICLE = /^(van|von|vom|zu|de|der|den|del|della|di|da|das|do|dos|du|la|le|ter|ten|bin|ibn|al|el|st\.?)$/i
const INITIAL = /^\p{L}\.$|^\p{Lu}$/u

export const isHonorific = (word: string): boolean => PREFIX.test(word)

const joined = (words: ReadonlyArray<string>) => words.join(" ") || undefined

/** Splits a name that is written in one piece: "Dr. Ada van Dam" or "van Dam, Ada". */
export const splitName = (name: string): PersonName => {
  const clauses = name.split(",").flatMap((clause) => clause.trim() || [])
  const suffixes = clauses.slice(1).filter((clause) => SUFFIX.test(clause))
  const [family = "", given, ...more] = clauses.filter((clause, index) => index === 0 || !SUFFIX.test(clause))
  if (more.length > 0) return { first_name: name }
  const words = (given ?? family).split(/\s+/)

  const firstOfName = words.findIndex((word) => !isHonorific(word))
  // "Mrs Dam" is all that is known of her name, so it stays whole.
  const prefixes = words.splice(0, words.length - firstOfName > (given ? 0 : 1) ? firstOfName : 0)
  if (words.length > 2 && SUFFIX.test(words.at(-1) ?? "")) suffixes.unshift(...words.splice(-1))

  const particle = words.findIndex((word, index) => index > 0 && PARTICLE.test(word))
  const lastNames = given ? [family] : words.splice(particle > 0 ? particle : Math.max(1, words.length - 1))
  const initials = words.slice(1).every((word) => INITIAL.test(word)) ? words.splice(1) : []
  return {
    prefix: joined(prefixes),
    first_name: joined(words),
    middle_name: joined(initials),
    last_name: joined(lastNames),
    suffix: joined(suffixes)
  }
}
