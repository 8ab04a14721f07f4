/** The order in which the parts of a name are written. */

export interface NameParts {
  readonly name_prefix?: string
  readonly first_name?: string
  readonly middle_name?: string
  readonly last_name?: string
  readonly name_suffix?: string
}

const EAST_ASIAN = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\p{Variation_Selector}\s]+$/u
const NATIVE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Hangul}]/u

/** Whether a name is Chinese, Japanese or Korean. One in katakana alone, or with a dot between its parts, is foreign. */
export const isFamilyFirst = (name: string): boolean =>
  EAST_ASIAN.test(name) && NATIVE.test(name) && !/[・·]/.test(name)

/** "王小明", where the name is written so. Android keeps the 小 as a middle name, and without it the name is another. */
export const familyFirstName = ({ first_name, middle_name = "", last_name }: NameParts): string | undefined => {
  if (first_name === undefined || last_name === undefined || !isFamilyFirst(last_name + first_name)) return undefined
  return last_name + (isFamilyFirst(middle_name) ? middle_name : "") + first_name
}

/** Every part, as on an envelope: "Dr. Walter J. Hale Sr.". */
export const formalName = (parts: NameParts): string => {
  const { name_prefix, first_name, middle_name, last_name, name_suffix } = parts
  const name = familyFirstName(parts) ?? [first_name, middle_name, last_name]
  return [name_prefix, name, name_suffix].flat().filter(Boolean).join(" ")
}
