export const LABEL_LIMIT = 500
export const TEXT_LIMIT = 25_000

/** Limits count characters, not UTF-16 units. */
export const isLongerThan = (text: string, limit: number): boolean =>
  text.length > limit && (text.length > 2 * limit || [...text].length > limit)

/** The start of `text`, never ending in half a character. */
export const cut = (text: string, length: number): string => text.slice(0, length).replace(/[\ud800-\udbff]$/, "")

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

/** Text as it is compared everywhere: without case, accents, apostrophes or runs of space. */
export const fold = (text: string): string => {
  const bare = text.replace(APOSTROPHES, "")
  const folded = PLAIN_ASCII.test(bare)
    ? bare.toLowerCase()
    : bare
        .replace(INVISIBLE, "")
        .normalize("NFKD")
        .toLowerCase()
        .replace(ACCENTS, "")
        .replace(UNDECOMPOSED, (letter) => PLAIN_LETTERS[letter] ?? letter)
        .normalize("NFC")
  return folded.replace(/\s+/g, " ").trim()
}

export const foldedWords = (text: string): Array<string> => fold(text).match(/[\p{L}\p{N}\p{M}]+/gu) ?? []

/** Folded words between spaces, so that one key contains another exactly when it has those whole words in a row. */
export const phraseKey = (text: string): string => ` ${foldedWords(text).join(" ") || fold(text)} `

/** "Best friend" and "best-friend" both give `best_friend`. */
export const slug = (text: string): string => foldedWords(text).join("_")
