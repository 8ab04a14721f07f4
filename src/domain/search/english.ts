/** English plurals and verb forms. A query is widened to them, so the index keeps whole words and prefixes stay true. */

const IRREGULAR = `child children, person people, man men, woman women, foot feet, tooth teeth, mouse mice, goose geese,
  grandchild grandchildren, wife wives, life lives, knife knives, leaf leaves, half halves, shelf shelves, wolf wolves,
  scarf scarves, loaf loaves, calf calves, thief thieves, cactus cacti, thesis theses, crisis crises, quiz quizzes,
  diagnosis diagnoses, analysis analyses, become became, begin began begun, bite bitten, blow blew blown,
  break broke broken, breed bred, bring brought, build built, burn burnt, buy bought, catch caught,
  choose chose chosen, come came, deal dealt, die dying, dig dug, do does doing did done, draw drew drawn, dream dreamt,
  drink drank drunk, drive drove driven, eat ate eaten, fall fell fallen, feed fed, feel felt, fight fought, find found,
  fly flew flown, forget forgot forgotten, forgive forgave forgiven, freeze froze frozen, get got gotten,
  give gave given, go goes going went gone, grow grew grown, hang hung, have has had, hear heard, hide hid hidden,
  hold held, keep kept, know knew known, lay laid, lead led, learn learnt, leave left, lend lent, lie lying, lose lost,
  make made, mean meant, meet met, pay paid, ride rode ridden, ring rang rung, run ran, say said, see saw seen,
  seek sought, sell sold, send sent, sew sewn, shake shook shaken, shoot shot, show shown, sing sang sung,
  sink sank sunk, sit sat, sleep slept, speak spoke spoken, spend spent, spin spun, stand stood, steal stole stolen,
  sting stung, swim swam swum, take took taken, teach taught, tear tore torn, tell told, think thought,
  throw threw thrown, tie tying, understand understood, wake woke woken, wear wore worn, weave wove woven, win won,
  write wrote written`
  .split(",")
  .map((forms) => forms.trim().split(" "))

const IRREGULAR_FORMS = new Map(IRREGULAR.map(([base, ...forms]) => [base, forms]))
const IRREGULAR_BASES = new Map(IRREGULAR.flatMap(([base, ...forms]) => forms.map((form) => [form, base] as const)))

const ENDS_SHORT = /(^|[^aeiou]|qu)[aeiou][^aeiouwxy]$/
const ONE_SYLLABLE = /^(qu|[^aeiouy])*[aeiou][^aeiou]$/

const inflect = (base: string): Array<string> => {
  const clipped = base.slice(0, -1)
  if (/[^aeiou]y$/.test(base)) return [`${base}s`, `${clipped}ies`, `${clipped}ied`, `${base}ing`]
  if (base.endsWith("e")) return [`${base}s`, `${base}d`, /[eoy]e$/.test(base) ? `${base}ing` : `${clipped}ing`]
  const doubled = ENDS_SHORT.test(base) ? [base + base.slice(-1)] : base.endsWith("ic") ? [`${base}k`] : []
  const stems = ONE_SYLLABLE.test(base) && doubled.length > 0 ? doubled : [base, ...doubled]
  const plurals = /([sxzo]|[cs]h)$/.test(base) ? [`${base}s`, `${base}es`] : [`${base}s`]
  return [...plurals, ...stems.flatMap((stem) => [`${stem}ed`, `${stem}ing`])]
}

/** The words that `word` could be a regular form of: "hoping" gives "hope" and not "hop". */
const basesOf = (word: string): Array<string> =>
  [1, 2, 3, 4]
    .map((ending) => word.slice(0, -ending))
    .flatMap((stem) => [stem, `${stem}e`, `${stem}y`])
    .filter((base) => base.length >= 3 && /[aeiouy]./.test(`${base} `) && inflect(base).includes(word))

/** The other forms of a folded word. Some are not English, which does no harm, as nobody has written them. */
export const formsOf = (word: string): Array<string> => {
  if (!/^[a-z]{2,30}$/.test(word)) return []
  const bases = [word, ...basesOf(word), IRREGULAR_BASES.get(word) ?? word]
  const forms = bases.flatMap((base) => [
    base,
    ...(base.length >= 3 ? inflect(base) : []),
    ...(IRREGULAR_FORMS.get(base) ?? [])
  ])
  return [...new Set(forms)].filter((form) => form !== word)
}
