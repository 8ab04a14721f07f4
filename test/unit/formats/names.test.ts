import { describe, expect, it } from "vitest"
import { formalName } from "../../../src/domain/identity/name-order.ts"
import { splitName } from "../../../src/formats/person-name.ts"
import { read, vcard } from "../../fixtures/files/books.ts"

/** Prefix, first, middle, last and suffix. */
const parts = (name) =>
  ["name_prefix", "first_name", "middle_name", "last_name", "name_suffix"].map((part) => name[part] ?? "").join("|")

describe("a name in one piece", () => {
  it.each([
    ["Nia Okoro, RN", "|Nia||Okoro|RN"],
    ["Nia Okoro, MSN, APRN, FNP-BC", "|Nia||Okoro|MSN, APRN, FNP-BC"],
    ["Nia Okoro, PMP®, CSM", "|Nia||Okoro|PMP®, CSM"],
    ["Nia Okoro, Ph. D.", "|Nia||Okoro|Ph.D."],
    ["Okoro, Dr. Nia, PhD", "Dr.|Nia||Okoro|PhD"],
    ["Reed Jr., Tam", "|Tam||Reed|Jr."],
    ["Sir Tam Reed KBE", "Sir|Tam||Reed|KBE"],
    ["Mr and Mrs Tam Reed", "Mr and Mrs|Tam||Reed|"],
    ["Prof. Dr. med. Dr. h.c. Ilse Marrow", "Prof. Dr. med. Dr. h.c.|Ilse||Marrow|"],
    ["Mgr. Jitka Vránová", "Mgr.|Jitka||Vránová|"],
    ["Tam Reed, Dr.", "Dr.|Tam||Reed|"],
    ["Nia Okoro, ACA", "|Nia||Okoro|ACA"],
    ["Nia Okoro, M.Ed.", "|Nia||Okoro|M.Ed."],
    ["Nia Okoro, RN - CRNA", "|Nia||Okoro|RN - CRNA"],
    ["Nia Okoro BSc (Hons)", "|Nia||Okoro|BSc (Hons)"],
    ["Ortega Lara, J.M.", "|J.M.||Ortega Lara|"],
    ["Assoc. Prof. Ilse Marrow", "Assoc. Prof.|Ilse||Marrow|"],
    ["Father Tam Reed", "Father|Tam||Reed|"],
    ["Dr.Ilse Marrow", "Dr.|Ilse||Marrow|"],
    ["Dr. van Marrow", "|Dr.||van Marrow|"],
    ["Tam Reed jun.", "|Tam||Reed|jun."],
    ["Mei Ling Jun", "|Mei Ling||Jun|"],
    ["Rui Lobo Filho", "|Rui||Lobo|Filho"],
    ["Inés Lara y Soto", "|Inés||Lara y Soto|"],
    ["Белова Анна Петровна", "|Анна|Петровна|Белова|"],
    ["Анна Петровна Белова", "|Анна|Петровна|Белова|"],
    ["'Ilse Marrow'", "|Ilse||Marrow|"],
    ["Ilse Marrow 🌸", "|Ilse||Marrow 🌸|"],
    ["Ilse Marrow - plumber", "|Ilse||Marrow - plumber|"],
    ["陈雨桐", "|雨桐||陈|"],
    ["欧阳雨桐", "|雨桐||欧阳|"],
    ["한서윤", "|서윤||한|"],
    ["森川千夏", "|千夏||森川|"],
    ["小野寺誠", "|小野寺誠|||"],
    ["陈老师", "|陈老师|||"],
    ["雨桐", "|雨桐|||"],
    ["Bank of Hull", "|Bank of Hull|||"],
    ["Quay Dental Practice", "|Quay Dental Practice|||"],
    ["Ma, Do", "|Do||Ma|"],
    ["Md Rafi Talukdar", "|Md Rafi||Talukdar|"],
    ["Ilse Marrow (choir)", "|Ilse||Marrow (choir)|"],
    ["森川 千夏", "|千夏||森川|"],
    ["森川　千夏 様", "|千夏||森川|様"],
    ["한 서윤", "|서윤||한|"],
    ["マイケル リード", "|マイケル||リード|"],
    ["Quay & Finch, Inc.", "|Quay & Finch, Inc.|||"],
    ["Kranich Bau AG", "|Kranich Bau AG|||"]
  ])("%s", (name, expected) => expect(parts(splitName(name))).toBe(expected))

  it("gives up a nickname and pronouns", () => {
    expect(read(vcard('FN:Tamsin "Tam" Reed (she/her)')).person).toMatchObject({
      first_name: "Tamsin",
      last_name: "Reed",
      nickname: "Tam",
      pronouns: "she/her"
    })
  })

  it("gives up a maiden name and an email address", () => {
    expect(read(vcard("FN:Tamsin (Tam) Reed née Okoro <tam@quay.test>")).person).toMatchObject({
      first_name: "Tamsin",
      last_name: "Reed",
      nickname: "Tam",
      maiden_name: "Okoro",
      methods: [{ type: "email", value: "tam@quay.test" }]
    })
  })
})

it.each([
  [["N:Reed;Tam;;Dr.;Jr.,M.D.", "FN:Dr. Tam Reed Jr.\\, M.D."], "Dr.|Tam||Reed|Jr., M.D."],
  [["N:Reed Jr.;Dr. Tam;;;", "FN:Dr. Tam Reed Jr."], "Dr.|Tam||Reed|Jr."],
  [["N:Okoro\\, MBA\\, CPA;Nia;;;"], "|Nia||Okoro|MBA, CPA"],
  [["N:Reed\\;Tam\\;\\;\\;;;;;", "FN:Tam Reed"], "|Tam||Reed|"],
  [["N:Jr.;Tam;Reed;;", "FN:Tam Reed Jr."], "|Tam||Reed|Jr."],
  [["N:Reed;Dr.;Tam;;"], "Dr.|Tam||Reed|"],
  [["N:Chan;Hon;Wai;;"], "|Hon|Wai|Chan|"],
  [["N:Ltd;Quay;;;", "FN:Quay Ltd", "ORG:Quay Ltd"], "|Quay Ltd|||"],
  [["KIND:org", "FN:Quay Street Cycle Works"], "|Quay Street Cycle Works|||"],
  [["N:;;;;", "FN:", "X-SKYPE:tam.reed9"], "|tam.reed9|||"],
  [["UID:mob-contact-1", "N:Reed Jr.;Dr. Tam;;;"], "|Dr. Tam||Reed Jr.|"]
])("the card %j", (lines, expected) => {
  const { person } = read(vcard(...lines))
  expect([parts(person), person.custom]).toEqual([expected, {}])
})

it.each([
  [{ first_name: "明", middle_name: "小", last_name: "林" }, "林小明"],
  [{ first_name: "서윤", last_name: "한" }, "한서윤"],
  [{ first_name: "マイケル", last_name: "リード" }, "マイケル リード"],
  [{ first_name: "Chinatsu", last_name: "森川" }, "Chinatsu 森川"]
])("%j is written %s", (name, expected) => expect(formalName(name)).toBe(expected))
