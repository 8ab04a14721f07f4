import { addCustomField } from "../card.ts"
import { partsOf, type Reader } from "./values.ts"

/** A bare comma lists several names in one part. */
export const namePartsOf = (value: string): Array<string> => partsOf(value.replace(/(?<!\\),(?! )/g, " "))

export const structuredName: Reader = (card, { value }) => {
  const { fields } = card
  const parts = namePartsOf(value)
  const [last, first, middle, prefix, , ...further] = parts
  const suffix = partsOf(value.replace(/(?<!\\),(?! )/g, ", "))[4]
  if (fields.first_name === undefined && fields.middle_name === undefined && fields.last_name === undefined) {
    Object.assign(
      fields,
      first && { first_name: first },
      middle && { middle_name: middle },
      last && { last_name: last }
    )
  } else {
    // Two names are not mixed: the second may be the same in another script, or cut another way.
    const other = [first, middle, last].filter(Boolean).join(" ")
    const known = [fields.first_name, fields.middle_name, fields.last_name].filter(Boolean).join(" ")
    if (other !== known) addCustomField(card, "Other name", other)
  }
  // `settleName` moves these to their fields, as it does for every format.
  addCustomField(card, "Name prefix", prefix)
  addCustomField(card, "Name suffix", suffix)
  // RFC 9554 adds a second surname and a generation, which the first five parts should repeat.
  const said = parts.slice(0, 5).join(" ")
  addCustomField(card, "Further names", further.filter((part) => !said.includes(part)).join(" "))
}
