import * as Order from "effect/Order"
import { makeBlocks } from "./blocking.ts"
import { compare } from "./compare.ts"
import type { Clue } from "./findings.ts"
import { type Frequencies, IMAGINED_CONTACTS, makeFrequencies } from "./frequencies.ts"
import { isWorthWeighing, type Model, reasonOf, refine, scoreOf, usualModel } from "./model.ts"
import type { Profile } from "./profile.ts"

const LIKELY = 0.5
const SURE = 0.99
/** Enough for a pair whose two contacts are each surely the same as a third. */
const NOT_RULED_OUT = 0.01
/** Enough to mention when a contact is added, which costs the user less than a list of pairs does. */
const POSSIBLE = 0.25
/** With fewer sure pairs than this, a CRM has too little to teach, and a few twins could mislead. */
const FEWEST_TO_LEARN_FROM = 50
const MOST_TO_LEARN_FROM = 20_000
const ROUNDS = 25
const LARGEST_GROUP = 20

interface Pair {
  readonly a: Profile
  readonly b: Profile
  readonly clues: ReadonlyArray<Clue>
}

export interface Duplicate {
  /** The one that was added first. */
  readonly a: Profile
  readonly b: Profile
  readonly score: number
  readonly reason: string
}

const pairOf = (one: Profile, other: Profile, frequencies: Frequencies): Pair => {
  const [a, b] = one.id < other.id ? [one, other] : [other, one]
  return { a, b, clues: compare(a, b, frequencies) }
}

const duplicateOf = ({ a, b, clues }: Pair, score: number): Duplicate => ({ a, b, score, reason: reasonOf(clues) })

const surestFirst = Order.make<Duplicate>(
  (x, y) => Order.number(y.score, x.score) || Order.string(x.a.id, y.a.id) || Order.string(x.b.id, y.b.id)
)

const byName = Order.make<Profile>(
  (a, b) => Order.string(a.nameKey, b.nameKey) || Order.string(a.birthday, b.birthday) || Order.string(a.id, b.id)
)

/** Long work that pauses often. Each pause gives the share that is done. */
type Work<Result> = Generator<number, Result>

function* each<Item>(
  items: ReadonlyArray<Item>,
  [from, to]: readonly [number, number],
  work: (item: Item) => void
): Work<void> {
  for (const [index, item] of items.entries()) {
    work(item)
    if (index % 200 === 199) yield from + ((to - from) * index) / items.length
  }
}

function* learn(usual: Model, pairs: ReadonlyArray<Pair>, contacts: number): Work<Model> {
  const stride = Math.ceil(pairs.length / MOST_TO_LEARN_FROM)
  const sample = pairs.filter((_, index) => index % stride === 0).map(({ clues }) => clues)
  if (sample.filter((clues) => scoreOf(usual, clues) >= SURE).length < FEWEST_TO_LEARN_FROM) return usual
  let model = usual
  for (let round = 0; round < ROUNDS; round++) {
    model = refine(model, sample, (contacts + IMAGINED_CONTACTS) ** 2 / 2 / stride)
    yield 0.9
  }
  return model
}

/** Every likely pair among the profiles, surest first. */
export function* scan(profiles: ReadonlyArray<Profile>): Work<Array<Duplicate>> {
  const inOrder = profiles.toSorted(byName)
  const frequencies = makeFrequencies()
  yield* each(inOrder, [0, 0.1], frequencies.add)

  const usual = usualModel(profiles.length)
  const rivalsOf = makeBlocks()
  const pairs: Array<Pair> = []
  yield* each(inOrder, [0.1, 0.9], (profile) => {
    for (const rival of rivalsOf(profile)) {
      const pair = pairOf(profile, rival, frequencies)
      if (isWorthWeighing(usual, pair.clues)) pairs.push(pair)
    }
  })
  const model = yield* learn(usual, pairs, profiles.length)

  const found = new Map<string, Duplicate>()
  const keep = (pair: Pair, score: number) => found.set(`${pair.a.id} ${pair.b.id}`, duplicateOf(pair, score))
  const groups = new Map<Profile, ReadonlyArray<Profile>>()
  const joinGroups = ({ a, b }: Pair) => {
    const [mine, theirs] = [groups.get(a) ?? [a], groups.get(b) ?? [b]]
    if (mine === theirs || mine.length + theirs.length > LARGEST_GROUP) return
    const group = [...mine, ...theirs]
    for (const member of group) groups.set(member, group)
    for (const implied of mine.flatMap((one) => theirs.map((other) => pairOf(one, other, frequencies)))) {
      const score = scoreOf(model, implied.clues)
      if (score >= NOT_RULED_OUT) keep(implied, Math.max(score, LIKELY))
    }
  }
  yield* each(pairs, [0.9, 1], (pair) => {
    const score = scoreOf(model, pair.clues)
    if (score >= LIKELY) keep(pair, score)
    if (score >= SURE) joinGroups(pair)
  })
  return [...found.values()].sort(surestFirst)
}

/** Those who may be the same person as the one with this id, surest first. Each is the `b` of its pair. */
export const resembling = (id: string, profiles: ReadonlyArray<Profile>): Array<Duplicate> => {
  const profile = profiles.find((one) => one.id === id)
  if (profile === undefined) return []
  const others = profiles.filter((one) => one !== profile)
  const frequencies = makeFrequencies()
  for (const one of profiles.toSorted(byName)) frequencies.add(one)
  const model = usualModel(others.length)
  return others
    .map((b) => ({ a: profile, b, clues: compare(profile, b, frequencies) }))
    .map((pair) => duplicateOf(pair, scoreOf(model, pair.clues)))
    .filter(({ score }) => score >= POSSIBLE)
    .sort(surestFirst)
}
