export const LABEL_LIMIT = 500
export const TEXT_LIMIT = 25_000

/** Limits count characters, not UTF-16 units. */
export const isLongerThan = (text: string, limit: number): boolean =>
  text.length > limit && (text.length > 2 * limit || [...text].length > limit)

/** The start of `text`, never ending in half a character. */
export const cut = (text: string, length: number): string => text.slice(0, length).replace(/[\ud800-\udbff]$/, "")

/** The text on one line. Past `length`, it is cut and a mark of omission is added. */
export const inBrief = (text: string, length: number): string => {
  const line = cut(text, 4 * length)
    .replace(/\s+/g, " ")
    .trim()
  return line.length > length ? `${cut(line, length)}…` : line
}

/** Splits text into pieces within `limit`, at a line break or a space where there is one. Joined, they are the text. */
export const splitText = (text: string, limit = TEXT_LIMIT): Array<string> => {
  const pieces: Array<string> = []
  let rest = text
  while (isLongerThan(rest, limit)) {
    const head = cut(rest, limit)
    const gap = [head.lastIndexOf("\n"), head.lastIndexOf(" ")].find((at) => at > limit / 2)
    const end = gap === undefined ? head.length : gap + 1
    pieces.push(rest.slice(0, end))
    rest = rest.slice(end)
  }
  return [...pieces, rest]
}

/** Letters that Unicode does not decompose into a base and an accent. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  ħ: "h",
  ŧ: "t",
  ı: "i",
  ς: "σ"
}
const UNDECOMPOSED = new RegExp(`[${Object.keys(PLAIN_LETTERS).join("")}]`, "g")
// Latin, Greek and Cyrillic accents, and Hebrew and Arabic vowel points. Marks in other scripts are part of the letter.
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7]|[\u064b-\u065f\u0670]|\u0640/g
const APOSTROPHES = /['`´‘’ʻʼʹ′]/g
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g
const PLAIN_ASCII = /^[ -~]*$/
const UNTIDY = /[^ -~]|^ | (?: |$)/

/** Text as it is compared everywhere: without case, accents, apostrophes or runs of space. */
export const fold = (text: string): string => {
  const bare = text.replace(APOSTROPHES, "")
  if (!UNTIDY.test(bare)) return bare.toLowerCase()
  return bare
    .replace(INVISIBLE, "")
    .normalize("NFKD")
    .toLowerCase()
    .replace(ACCENTS, "")
    .replace(UNDECOMPOSED, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize("NFC")
    .replace(/\s+/g, " ")
    .trim()
}

/** The start of text that goes into an index, where PostgreSQL takes no entry over 2,704 bytes. */
export const indexable = (text: string): string => cut(text, 800)

/** What a name that must be unique is compared by. */
export const uniqueKey = (name: string): string => indexable(fold(name))

export const WORD = /[\p{L}\p{N}\p{M}]+/gu

export const foldedWords = (text: string): Array<string> => fold(text).match(WORD) ?? []

/** Letters that an Arabic, a Persian and an Urdu keyboard type differently. */
const ARABIC_LETTERS = new Map(
  Object.entries({ ي: "یىےې", ك: "کڪ", ه: "ةہھەۃ", ا: "ٱ" }).flatMap(([plain, others]) =>
    [...others].map((other) => [other, plain] as const)
  )
)
/** Arabic, Persian, Devanagari, Bengali and Thai. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50]
const KATAKANA_AFTER_HIRAGANA = 0x60
const OTHER_SPELLING = new RegExp(`[${[...ARABIC_LETTERS.keys()].join("")}ァ-ヶヽヾ]|(?![0-9])\\p{Nd}`, "gu")

const plainSpelling = (character: string) => {
  const code = character.charCodeAt(0)
  if (character >= "ァ" && character <= "ヾ") return String.fromCharCode(code - KATAKANA_AFTER_HIRAGANA)
  const zero = ZEROS.find((start) => code >= start && code <= start + 9)
  return zero === undefined ? (ARABIC_LETTERS.get(character) ?? character) : String(code - zero)
}

/**
 * Folded further, for finding and naming: one kana, one Arabic keyboard and one set of digits. `fold` stops short of
 * this because its results are stored and shown, as the name of a relationship type is.
 */
export const looseFold = (text: string): string => {
  const folded = fold(text)
  return PLAIN_ASCII.test(folded) ? folded : folded.replace(OTHER_SPELLING, plainSpelling)
}

export const looseWords = (text: string): Array<string> => looseFold(text).match(WORD) ?? []

/** Folded words between spaces, so that one key contains another exactly when it has those whole words in a row. */
export const phraseKey = (text: string): string => ` ${foldedWords(text).join(" ") || fold(text)} `

/** "Best friend" and "best-friend" both give `best_friend`. */
export const slug = (text: string): string => foldedWords(text).join("_")

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`
