/** The words that stand before and after a name. */
import { fold, isLongerThan, LABEL_LIMIT, slug } from "../text.ts"

const setOf = (words: string) => new Set(words.trim().split(/\s+/))

const TITLES = setOf(`
  mr mrs ms mx miss dr prof professor doctor rev revd reverend sir dame hon rabbi capt col lt sgt cmdr
  herr herrn frau mme mlle madame monsieur sra srta dra dott dott.ssa prof.ssa sig.ra dhr mevr`)
/** Without their full stop, these are names or other words. */
const ABBREVIATED_TITLES = setOf(
  "sr fr ing mag lic avv sig drs ir gen maj rt univ dipl priv doz mgr bc mudr judr rndr phdr"
)
/** These are jobs, names or plain words too, and titles only before a name. */
const RANKS = setOf("father pastor captain colonel judge lady lord imam dona pr")
/** These are titles only before another: "The Rt Hon", "Assoc. Prof.", "PD Dr.". */
const LEADS = setOf("the rt right very assoc asst pd apl")
/** What German adds to a doctorate or a diploma: Dr. rer. nat., Dr. h. c. */
const FACULTIES =
  /^(?:(?:med|dent|vet|phil|rer|nat|pol|soc|oec|jur|iur|theol|techn|habil|mult|h\.c|ing|dr)\.)+$|^\(fh\)$/

const isTitle = (word: string) =>
  TITLES.has(word.replace(/\.$/, "")) ||
  (word.endsWith(".") && ABBREVIATED_TITLES.has(word.slice(0, -1))) ||
  /^(dr|dipl|univ|priv|prof)\.-?\p{L}{2,8}\.$/u.test(word)

/** How many of the first words are titles: three of "Prof. Dr. med. Eva Lind", and of "Mr and Mrs Roe". */
export const countTitles = (written: ReadonlyArray<string>): number => {
  const words = written.slice(0, 12).map(fold)
  const leads = words.findIndex((word) => !LEADS.has(word.replace(/\.$/, "")))
  let count = isTitle(words[leads] ?? "") ? leads : Number(words.length > 1 && RANKS.has(words[0] ?? ""))
  for (let word = words[count]; word !== undefined; word = words[count]) {
    const next = words[count + 1] ?? ""
    const isPair = (word === "h." && next === "c.") || (/^(and|&|und|et)$/.test(word) && isTitle(next))
    if (isTitle(word) || (count > 0 && FACULTIES.test(word))) count++
    else if (count > 0 && isPair) count += 2
    else break
  }
  return count
}

/** Whether the text is titles and nothing else. */
export const isHonorific = (text: string): boolean => {
  const words = text.trim().split(/\s+/)
  return countTitles(words) === words.length
}

const SUFFIXES = setOf(`
  jr jnr sr snr filho (hons) (ret) (retd) ii iii iv 2nd 3rd esq phd dphil edd psyd pharmd md mbbs dds dmd dvm dpt dnp rn lpn np aprn crna bsn msn
  mph msw lcsw lmft lpc mba msc bsc mfa llb llm cpa cfa cfp pmp cissp peng facs frcs obe mbe cbe kbe dbe qc kc sj 様 さん 先生 님`)
/** These are names or initials too, unless they come in capitals after a whole name and a comma. */
const DOUBTFUL_SUFFIXES = setOf("MA BA MS BS DO PA PE JD OD DC RD PT OT MP CA EA AIA V VI")

const undotted = (word: string) => word.replace(/[.®™]/g, "")

/** A generation, a degree, a licence or an honour. Jun and Sen are names, unless they are written as abbreviations. */
export const isSuffix = (word: string): boolean =>
  SUFFIXES.has(undotted(word).toLowerCase()) || /^(jun|sen)\.$|^Júnior$/.test(word)

/** Abbreviations such as MA, PA-C or M.Ed., which only their place shows to be a suffix. "J.M." are initials. */
export const mayBeSuffix = (word: string): boolean =>
  isSuffix(word) ||
  DOUBTFUL_SUFFIXES.has(undotted(word)) ||
  /^(?:[A-Z]{3,4}|[B-DF-HJ-NP-TV-XZ]{5,6}|[A-Z]{2,5}-[A-Z]{1,3})®?$|^[BM]\.?(?:Ed|Eng|Arch|Phil|Mus|Com|Tech|Res)\.?$/.test(
    word
  )

type Affix = "name_prefix" | "name_suffix"

/**
 * The part of the name that a custom field holds. Mob 0.1.0 kept titles and suffixes so, under a sheet's own heading.
 * A bare "Title" may as well be a job, so there the value decides.
 */
export const affixIn = (fieldName: string, value: string): Affix | undefined => {
  if (fieldName.length > 20 || isLongerThan(value, LABEL_LIMIT) || !/^.+$/.test(value.trim())) return undefined
  const name = slug(fieldName).replaceAll("_", "")
  if (/^(name|honorific)prefix$/.test(name)) return "name_prefix"
  if (/^((name|honorific)suffix|namenszusatz)$/.test(name)) return "name_suffix"
  if (/^(prefix|title|honorific|salutation|anrede|titel|titre|civilite|tratamiento)$/.test(name))
    return isHonorific(value) || value === "M." ? "name_prefix" : undefined
  return /^(suffixe?|sufijo)$/.test(name) && /^\p{L}|^\d(nd|rd|th)$/u.test(value) ? "name_suffix" : undefined
}

/** Whether a custom field only repeats the contact's prefix or suffix. */
export const repeatsAffix = (contact: { readonly [Part in Affix]?: string }, name: string, value: string): boolean => {
  const affix = affixIn(name, value)
  return affix !== undefined && contact[affix] === value.trim()
}
