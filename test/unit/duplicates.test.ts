import { Effect, Random } from "effect"
import { expect, it } from "vitest"
import { profileOf } from "../../src/domain/identity/duplicates/profile.ts"
import { scan } from "../../src/domain/identity/duplicates/scan.ts"

const random = Random.make("duplicates")
const below = (limit) => Effect.runSync(random.nextIntBetween(0, limit))
const pick = (items) => items[below(items.length)]
const word = (syllables) => Array.from({ length: syllables }, () => pick("bdfgklmnprstvz") + pick("aeiou")).join("")
const FIRST_NAMES = Array.from({ length: 150 }, () => word(3))

const INVENT = {
  first_name: () => pick(FIRST_NAMES),
  last_name: () => word(3),
  birthday: () => `19${10 + below(90)}-0${1 + below(9)}-${10 + below(18)}`,
  street_line_1: () => `${1 + below(90)} ${word(4)} Road`,
  city: () => word(3),
  postal_code: () => String(1000 + below(9000))
}
const invent = (who) => ({ who, ...Object.fromEntries(Object.entries(INVENT).map(([field, make]) => [field, make()])) })

const corrupt = (person) => {
  const field = pick(Object.keys(INVENT))
  const value = person[field]
  const at = below(value.length)
  const isReplaced = field === "birthday" || below(4) === 0
  return { ...person, [field]: isReplaced ? INVENT[field]() : value.slice(0, at) + value.slice(at + 1) }
}

const BLANK = { middle_name: null, nickname: null, maiden_name: null, company: null, gender: null, street_line_2: null }

/** How many of the pairs found are one person, and how many are not. */
const outcome = (people) => {
  const profiles = people.map((person, index) => {
    const row = { ...BLANK, ...person, id: String(index), name: `${person.first_name} ${person.last_name}` }
    return profileOf(row, [], [row])
  })
  const work = scan(profiles)
  let step = work.next()
  while (!step.done) step = work.next()
  const right = step.value.filter(({ a, b }) => people[a.id].who === people[b.id].who).length
  return { right, wrong: step.value.length - right }
}

const originals = (count) => Array.from({ length: count }, (_, who) => invent(who))

it("learns how a badly copied address book goes wrong", () => {
  const people = originals(400).flatMap((person) => [person, corrupt(corrupt(person)), corrupt(corrupt(person))])
  const { right, wrong } = outcome(people)
  expect((2 * right) / (right + wrong + 1200)).toBeGreaterThan(0.99)
})

it("keeps households and twins apart among many true duplicates", () => {
  const people = originals(300).flatMap((person, index) => {
    if (index < 150) return [person, person]
    const birthday = index % 10 === 0 ? person.birthday : INVENT.birthday()
    return [person, { ...person, who: -index, first_name: word(4), birthday }]
  })
  expect(outcome(people)).toEqual({ right: 150, wrong: 0 })
})
