// Invented people and text, the same on every run.

const SYLLABLES =
  "ba be bo da de do fa fe ga go ha he ka ke ko la le li lo ma me mi mo na ne ni no pa pe ra re ri ro sa se so ta te to va ve".split(
    " "
  )
const ENDINGS = ["n", "r", "l", "th", "ck", "ski", "son", "ez", "wick", "dale"]
const WORDS =
  `talked about plans summer house work project family weekend dinner recipe book film concert holiday school
  moving kitchen bicycle running painting music podcast birthday present travel train mountain lake coffee wedding
  promotion puppy chess pottery museum theatre language course volunteering festival market bakery sailing`.split(/\s+/)

/** In one record of ten. */
export const COMMON_WORD = "allotment"

/** A number from 0 to 1 that depends only on its arguments. */
const noise = (index, salt) => {
  let mixed = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(salt + 1, 0x85ebca6b)
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x7feb352d)
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b)
  return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32
}

export const below = (limit, index, salt) => Math.floor(noise(index, salt) * limit)
const pick = (list, index, salt) => list[below(list.length, index, salt)]
const pad = (number, width = 2) => String(number).padStart(width, "0")

const coined = (index, syllables, salt) => {
  const word = Array.from({ length: syllables }, (_, place) => pick(SYLLABLES, index, salt + place)).join("")
  return word[0].toUpperCase() + word.slice(1)
}

/** About three people share each surname, whatever the CRM's size. */
export const personAt = (index) => {
  const family = Math.floor(index / 3)
  const first_name = coined(below(600, index, 1), 2 + below(2, index, 2), 10)
  const last_name = coined(family, 3, 20) + pick(ENDINGS, family, 30)
  return {
    first_name,
    last_name,
    company: `${coined(below(500, index, 3), 2, 40)} Works`,
    birthday: `${1945 + below(60, index, 4)}-${pad(1 + below(12, index, 5))}-${pad(1 + below(28, index, 6))}`,
    is_favorite: index % 50 === 0,
    email: `${first_name}.${last_name}${index}@example.test`.toLowerCase(),
    phone: `+1 2${pad(below(100, index, 7))} 5${pad(index, 6)}`
  }
}

export const sentenceAt = (index, length) =>
  [
    ...Array.from({ length }, (_, place) => pick(WORDS, index, 50 + place)),
    ...(below(10, index, 49) === 0 ? [COMMON_WORD] : [])
  ].join(" ")

export const vcardAt = (index, extra = []) => {
  const { first_name, last_name, company, birthday, email, phone } = personAt(index)
  const lines = [
    `N:${last_name};${first_name};;;`,
    `ORG:${company}`,
    `BDAY:${birthday}`,
    `EMAIL:${email}`,
    `TEL:${phone}`,
    `NOTE:${sentenceAt(index, 12)}`
  ]
  return ["BEGIN:VCARD", "VERSION:3.0", ...lines, ...extra, "END:VCARD", ""].join("\r\n")
}
