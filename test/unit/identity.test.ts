import { expect, it } from "vitest"
import { isSameMethod } from "../../src/domain/identity/methods.ts"
import { compareNames } from "../../src/domain/identity/names.ts"
import { certaintyOf, tieBetween } from "../../src/domain/identity/person.ts"

/** As in a vCard's N: family; first; middle; prefix; suffix. */
const named = (text, more = {}) => {
  const parts = text.split(";").map((part) => part || undefined)
  const [last_name, first_name, middle_name, name_prefix, name_suffix] = parts
  return { last_name, first_name, middle_name, name_prefix, name_suffix, ...more }
}

it.each([
  ["Voss;Émile", "VOSS;Emile;;Dr.;PhD", "same"],
  ["Voss;Emil;Karl", "Voss;Emil", "same"],
  ["Voss;Emil;Karl", "Voss;Emil;K.", "same"],
  ["Voss;Mary Ann", "Voss;Mary;Ann", "same"],
  ["Voss;Emil", ";Emil Voss", "same"],
  ["Voss;Emil", "Emil;Voss", "same"],
  ["De Wit;Jan-Piet", "DeWit;Janpiet", "same"],
  ["Voss Jr.;Emil", "Voss;Emil;;;Junior", "same"],
  ["高橋;美咲", ";高橋美咲", "same"],
  ["رضایی;علی", "رضايي;علي", "same"],
  ["Trần;Hùng", "Tran;Hung", "same"],
  [";🦊", ";🦊", "same"],
  ["Voss;Emil", "Voss;E.", "compatible"],
  ["Voss;Emil", ";Emil", "compatible"],
  ["Möller;Jörg", "Moeller;Joerg", "compatible"],
  ["Voss;Emil;Jr.", "Voss;Emil", "compatible"],
  ["Voss;Ida", "Voss-Kerr;Ida", "compatible"],
  ["Voss;Emil", "Voss;Emil;;;Jr.", "compatible"],
  ["Voss;Emil;;;MD", "Voss;Emil;;;Esq.", "compatible"],
  ["Voss;Robert", "Voss;Bob", "familiar"],
  ["Voss;Emil", "Voss (dad);Emil", "familiar"],
  ["Voss;John", "Voss;Jack", "kindred"],
  ["Voss;Anna", "Voss;Anne", "kindred"],
  ["Voss;Beth", "Voss;Libby", "kindred"],
  ["Voss;Jean", "Voss;Jean-Paul", "kindred"],
  ["Voss;Emil", "Voss;Emil & Ida", "kindred"],
  [";Ida", ";Ida Mama", "kindred"],
  ["Ortega Lara;Inés", "Lara Ortega;Inés", "kindred"],
  ["Trần;Hùng", "Trần;Hưng", "kindred"],
  ["林;明;小", "林;明", "different"],
  ["Белов;Иван;;;мл.", "Белов;Иван;;;старший", "different"],
  ["Voss;Emil;;;II", "Voss;Emil;;;III", "different"],
  ["Voss;Emil;;;sen.", "Voss;Emil;;;jun.", "different"],
  ["Voss Sr;Emil", "Voss;Emil;;;Jr., MD", "different"],
  ["Voss;Emil;James", "Voss;Emil;John", "different"],
  ["Voss;Jean-Paul", "Voss;Jean-Pierre", "different"],
  ["Voss;Anna Maria", "Voss;Anna;Lena", "different"],
  ["Voss;Emil;;Mr", "Voss;Emil;;Mrs", "different"],
  ["Voss;Mr", "Voss;Dr", "different"],
  ["Ortega Lara;Inés", "Ortega Ruiz;Inés", "different"],
  ["van der Wal;Ida", "van der Zee;Ida", "different"],
  ["김;서연", "김;서준", "different"],
  ["林;雨", "林;雨桐", "different"],
  [";🦊", ";🦉", "different"]
])("the names %s and %s are %s", (a, b, fit) => {
  expect([compareNames(named(a), named(b)), compareNames(named(b), named(a))]).toEqual([fit, fit])
})

const method = (text) => {
  const [type, value, label] = text.split("|")
  return { type, value, label }
}

it.each([
  ["email|Ilse@Marrow.test", "email|mailto:ilse@marrow.test", true],
  ["email|ilse+choir@marrow.test", "email|ilse@marrow.test", false],
  ["website|https://www.Marrow.test/a/", "website|marrow.test/a", true],
  ["website|https://marrow.test/aB", "website|https://marrow.test/ab", false],
  ["twitter|@Ilse", "twitter|https://x.com/ilse?s=21", true],
  ["linkedin|ilse-m", "website|https://no.linkedin.com/in/ilse-m/", true],
  ["facebook|facebook.com/profile.php?id=1", "facebook|facebook.com/profile.php?id=2", false],
  ["twitter|ilse", "instagram|ilse", false],
  ["telegram|@ilse55501234", "telegram|@teo55501234", false],
  ["other|ilse|Codeberg", "other|ilse|Matrix", false],
  ["other|ilse|Codeberg", "other|ilse|codeberg", true],
  ["other|12.50", "other|1250", false],
  ["whatsapp|+1 202 555 0143", "whatsapp|https://wa.me/12025550143", true],
  ["phone|1-800-555-KILN", "phone|1-800-555-CLAY", false],
  ["phone|+47 555 01 234", "phone|(47) 555-01234", true],
  ["phone|+47 555 01 234", "whatsapp|+47 555 01 234", false]
])("the methods %s and %s are the same: %s", (a, b, isSame) => {
  expect([isSameMethod(method(a), method(b)), isSameMethod(method(b), method(a))]).toEqual([isSame, isSame])
})

const [HOME, PLAIN, MOBILE] = ["home", "", "mobile"].map((label) => `phone|202 555 0143|${label}`)
const [OWN, ROLE] = ["email|jv@voss.test", "email|info@voss.test"]
const JOHN = named("Voss;John", { birthday: "1950-02-03", gender: "male" })

it.each([
  [named("Voss;John"), HOME, true],
  [named("Voss;John", { birthday: "~1952" }), HOME, true],
  [named("Voss;John", { birthday: "--02-04" }), HOME, false],
  [named("Voss;John", { birthday: "~1985" }), MOBILE, false],
  [named("Voss;John", { gender: "female" }), HOME, false],
  [named("Voss;John", { birthday: "1950-03-02" }), OWN, true],
  [named("Voss;John", { birthday: "1982-02-03" }), OWN, false],
  [named("Voss;John;;;Jr."), HOME, false],
  [named("Voss;Jack"), HOME, false],
  [named("Voss;Jack"), PLAIN, false],
  [named("Voss;Jack"), ROLE, false],
  [named("Voss;Jack"), MOBILE, false],
  [named("Voss;Jack"), OWN, false],
  [named("Voss;Jack", { birthday: "--02-03" }), OWN, true],
  [named("Voss;Jack", { birthday: "--02-03" }), HOME, false],
  [named("Voss;Johnny"), MOBILE, false],
  [named("Voss;Johnny"), OWN, true],
  [named("Voss;Johnny"), "email|vossfamily@quay.test", false],
  [named(";John"), "email|noemail@quay.test", false],
  [named("Voss;J."), MOBILE, true],
  [named("Voss;John;;Mrs"), HOME, false],
  [named("Voss;John", { deceased_date: "1944-06" }), HOME, false],
  [named("Voss;Jack", { birthday: "1951-07-08" }), OWN, false],
  [named("Voss;J."), HOME, false],
  [named(";John"), HOME, false],
  [named("Kerr;John", { maiden_name: "Voss" }), OWN, true],
  [named(";jv@voss.test"), OWN, true],
  [named(";202 555 0143"), MOBILE, false]
])("%j, with John Voss's %s, is surely him: %s", (other, shared, isSure) => {
  expect(certaintyOf(other, JOHN, [tieBetween(method(shared), method(shared))]) > 0).toBe(isSure)
})
