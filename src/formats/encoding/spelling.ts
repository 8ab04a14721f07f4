/** Tells from the spelling of words whether they were read in the right code page. Any bytes decode in most of them. */

/** What no Western language writes, and other code pages become when they are read as Windows-1252. */
const NOT_WESTERN = [
  // Bytes that Windows-1252 leaves out, and signs that people do not type.
  /[\ufffd\x80-\x9fƒˆ˜‡¤¦¨¬¯¸]/,
  // Other alphabets: whole words outside ASCII.
  /[^\0-\x7f\xa0«»„“”‘’…–—•€]{4}|^(?!þó|þú|þá|ää|öö|çà)[^\0-\x7f\xa0«»„“”‘’…–—•€°]{2,}$/i,
  // East Asian characters whose second byte is an ASCII sign.
  /^[^\0-\x7f][@[-`{-~][^\0-\x7f]/,
  // Signs in a word: Polish ł, ą and ż, Romanian ş, and most accents of a Mac or DOS.
  /\p{L}[¢£¥§©±³¹¼½¾¿¡¶×÷†‰‹›‚„ªº]+\p{L}|(?:^|\p{L}{2})[¢£¥±³¹¼¾¶ªº‚‰]\p{Ll}|\p{L}{3}[³¹¿±¶‚]$/u,
  // A capital in the middle of a word.
  /\p{Ll}(?![A-ZÉ])\p{Lu}|^\p{Lu}[ŠŽŸŒ]\p{Ll}|[ÂÃ][\x80-\xbf]|^Ÿ/u,
  // Czech č, ě, ř and ů; Polish ć, ę, ń and ś; Croatian ć and č.
  /è[aeiouáíýk]|[ií][èæ]$|^È(?!ve)\p{L}|ì\p{L}|ù\p{L}|ê[bdgkz]|ñ[^aeiouáéíóúAEIOUÁÉÍÓÚ]|[œŒ][^uildUILD]|ø[áíì]|[áí]ø/u
]

/** Letters that are Western only in some company: Turkish ı, ş and ğ look Icelandic, and Hungarian ő Estonian. */
const isInOddCompany = (word: string, all: string) =>
  (/[ðþÐÞÝ]|ý\p{L}|[^nkvl]ý/u.test(word) && (/[çü]/i.test(all) || !/[áéíóúæ]|ður/i.test(all))) ||
  (/[õÕ](?![eE])/.test(word) && (/[áéíó]/.test(all) || /\p{L}{2}õs?$/u.test(word)))

/** One odd word among many is a typing slip. In another Latin code page, most words look right and a few do not. */
export const looksWestern = (words: ReadonlyArray<string>): boolean => {
  const all = words.join(" ")
  const odd = words.filter((word) => NOT_WESTERN.some((pattern) => pattern.test(word)) || isInOddCompany(word, all))
  return odd.length * 10 <= words.length
}

const CASED = ["Latin", "Cyrillic", "Greek"].map(
  (script) => new RegExp(`^(?=\\p{sc=${script}}+$)(?:\\p{Lu}+|\\p{Lu}?\\p{Ll}+)$`, "u")
)
const UNCASED = ["Hebrew", "Arabic", "Thai", "Hangul", "Han}\\p{scx=Hiragana}\\p{scx=Katakana"].map(
  (script) => new RegExp(`^[\\p{scx=${script}}]+$`, "u")
)
const HALF_WIDTH = /[\uff61-\uff9f]/
const ALL_ACCENTS = /^(?:(?![a-zA-Z])\p{sc=Latin}){2,}$/u

/** Whether some language could write it: one script, and capitals where they belong. */
export const isWordLike = (word: string): boolean =>
  [...CASED, ...UNCASED].some((pattern) => pattern.test(word)) && !HALF_WIDTH.test(word) && !ALL_ACCENTS.test(word)
