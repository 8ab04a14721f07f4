/** What the everyday words for a relation mean, in British and American English. */
import type { Sex } from "./sex.ts"

export interface Meaning {
  readonly type: string
  readonly sex: Sex
  /** Which of the type's kinds it is, where they rule each other out: a dentist is not who "my doctor" means. */
  readonly sense?: string | undefined
  /** What the word adds that a record need not say, such as "younger". */
  readonly detail?: string | undefined
  /** The other types that the word takes in when it asks for someone. */
  readonly alsoCovers?: ReadonlyArray<string> | undefined
}

/** For a type, or a `type/sense`: the words for anyone, for a woman and for a man, each without its hyphens and spaces. */
const WORDS: Readonly<Record<string, readonly [anyone: string, women?: string, men?: string]>> = {
  parent: ["parent folks", "mother mom mum mam mommy mummy mammy mama mamma momma ma", "father dad daddy papa pa"],
  child: ["child children kid", "daughter", "son"],
  sibling: ["sibling", "sister sis", "brother bro"],
  "sibling/twin": ["twin", "twinsister", "twinbrother"],
  "sibling/half": ["halfsibling", "halfsister", "halfbrother"],
  spouse: ["spouse married", "wife wives missus", "husband hubby"],
  significant_other: ["significantother partner otherhalf", "girlfriend gf", "boyfriend bf"],
  "significant_other/engaged": ["fiance", "fiancee"],
  ex_boyfriend_girlfriend: ["ex expartner exfiance", "exgirlfriend exfiancee", "exboyfriend"],
  ex_husband_wife: ["exspouse", "exwife", "exhusband"],
  grandparent: [
    "grandparent",
    "grandmother grandma grandmom grandmum granny grannie gran grammy nana nanna nan",
    "grandfather grandpa granddad grandad gramps grampa"
  ],
  grandchild: ["grandchild grandchildren grandkid", "granddaughter", "grandson"],
  uncle_aunt: ["", "aunt auntie aunty", "uncle"],
  nephew_niece: ["", "niece", "nephew"],
  cousin: ["cousin"],
  godparent: ["godparent", "godmother", "godfather"],
  godchild: ["godchild godchildren", "goddaughter", "godson"],
  step_parent: ["stepparent", "stepmother stepmom stepmum", "stepfather stepdad"],
  step_child: ["stepchild stepchildren stepkid", "stepdaughter", "stepson"],
  step_sibling: ["stepsibling", "stepsister", "stepbrother"],
  in_law: ["inlaw"],
  parent_in_law: ["parentinlaw", "motherinlaw muminlaw mominlaw", "fatherinlaw dadinlaw"],
  child_in_law: ["childinlaw childreninlaw", "daughterinlaw", "soninlaw"],
  sibling_in_law: ["siblinginlaw", "sisterinlaw", "brotherinlaw"],
  relative: ["relative"],
  friend: ["friend mate buddy pal"],
  "friend/family": ["familyfriend"],
  best_friend: ["bestfriend bestmate bestie bff"],
  acquaintance: ["acquaintance"],
  neighbour: ["neighbour neighbor"],
  housemate: ["housemate flatmate roommate roomie"],
  classmate: ["classmate schoolmate coursemate schoolfriend"],
  colleague: ["colleague coworker workmate workcolleague teammate"],
  former_colleague: ["formercolleague formercoworker excolleague excoworker"],
  business_partner: ["businesspartner cofounder"],
  boss: ["boss manager linemanager supervisor employer"],
  subordinate: ["subordinate employee report directreport"],
  mentor: ["mentor"],
  protege: ["protege mentee"],
  "teacher/teacher": ["teacher"],
  "teacher/tutor": ["tutor"],
  "teacher/professor": ["professor lecturer"],
  "teacher/coach": ["coach trainer personaltrainer instructor"],
  student: ["student pupil"],
  "doctor/doctor": ["doctor gp physician familydoctor"],
  "doctor/dentist": ["dentist"],
  "doctor/paediatrician": ["paediatrician pediatrician"],
  patient: ["patient"],
  client: ["client customer"],
  "service_provider/lawyer": ["lawyer solicitor attorney"],
  "service_provider/accountant": ["accountant"],
  "service_provider/therapist": ["therapist counsellor counselor"],
  "service_provider/physio": ["physio physiotherapist physicaltherapist"],
  "service_provider/vet": ["vet veterinarian"],
  "service_provider/hairdresser": ["hairdresser barber"],
  "service_provider/plumber": ["plumber"],
  "service_provider/electrician": ["electrician"],
  "service_provider/builder": ["builder contractor"],
  "service_provider/mechanic": ["mechanic"],
  "service_provider/cleaner": ["cleaner housekeeper"],
  "service_provider/childcare": ["babysitter childminder aupair"],
  landlord: ["landlord", "landlady"],
  tenant: ["tenant lodger"]
}

const ALSO_COVERED = new Map([
  ["partner", ["spouse"]],
  ["otherhalf", ["spouse"]],
  ["ex", ["ex_husband_wife"]],
  ["friend", ["best_friend"]],
  ["inlaw", ["parent_in_law", "child_in_law", "sibling_in_law"]]
])

const DETAILS = new Map(
  Object.entries({
    younger: "younger youngest little baby kid",
    older: "older oldest elder eldest big",
    maternal: "maternal",
    paternal: "paternal",
    close: "close good",
    "next-door": "nextdoor"
  }).flatMap(([detail, words]) => words.split(" ").map((word) => [word, detail] as const))
)

const SEXES = ["", "f", "m"] as const
const MEANINGS = new Map(
  Object.entries(WORDS).flatMap(([key, wordsBySex]) => {
    const [type = key, sense] = key.split("/")
    return SEXES.flatMap((sex, at) =>
      (wordsBySex[at]?.match(/\S+/g) ?? []).map((word): [string, Meaning] => [
        word,
        { type, sex, sense, alsoCovers: ALSO_COVERED.get(word) }
      ])
    )
  })
)

const plainMeaningOf = (letters: string) => MEANINGS.get(letters) ?? MEANINGS.get(letters.replace(/s(?=inlaw$|$)/, ""))

/** "Step-mum", "step mum" and `step_mum` are one word. Accents count, but for fiancé and protégé: Sơn is nobody's son. */
export const meaningOf = (words: string): Meaning | undefined => {
  const letters = words
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replaceAll("é", "e")
  const plain = plainMeaningOf(letters)
  if (plain) return plain
  for (const [word, detail] of DETAILS) {
    const meaning = letters.startsWith(word) ? plainMeaningOf(letters.slice(word.length)) : undefined
    if (meaning) return { ...meaning, detail }
  }
}
