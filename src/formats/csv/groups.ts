/** What several columns make up together. */
import { addAddress, addCustomField, addHandle, addMethod, type Card, type Labelled, setField } from "../card.ts"
import { valuesIn } from "./cells.ts"
import type { Part } from "./column.ts"

export type Parts = Partial<Record<string, string>>

const MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ")

const addAddresses = (card: Card, parts: Parts, { label, is_primary }: Labelled) => {
  const count = Math.min(20, Math.max(...Object.values(parts).map((cell = "") => valuesIn(cell).length)))
  for (let index = 0; index < count; index++) {
    const part = (name: string) => valuesIn(parts[name] ?? "")[index] || undefined
    // "PLZ / Ort" holds both.
    const [, code, town] =
      (part("city") === undefined && /^(\d{4,5}) (\p{L}{3}.*)$/u.exec(part("postalcode") ?? "")) || []
    const place = {
      city: town ?? part("city"),
      state_province: part("region"),
      postal_code: code ?? part("postalcode"),
      country: part("country")
    }
    // The house number stands on the side of the street on which its column does.
    const street = Object.keys(parts).flatMap((name) => (/^(street|housenumber)$/.test(name) && part(name)) || [])
    const lines = [street.join(" "), part("extendedaddress"), part("pobox")]
    const hasParts = [...lines, ...Object.values(place)].some(Boolean)
    addAddress(card, hasParts ? lines : [part("formatted")], { ...place, label, is_primary })
  }
}

const addBirthday = (card: Card, { year: written = "", month = "", day = "" }: Parts) => {
  const year = /^0*$/.test(written) ? "" : written
  // A column called Birthday may hold the whole date, though the month has a column too.
  if (/\d\D+\d|\p{L}{3}/u.test(day)) return setField(card, "birthday", day)
  if (!month || !day) return setField(card, "birthday", [year, month, day].filter(Boolean).join("-"))
  if (!/^\d+$/.test(month)) return setField(card, "birthday", `${day} ${month} ${year}`)
  // With a year of two digits, only the month's name keeps the order beyond doubt.
  const name = year.length === 2 ? MONTH_NAMES[Number(month) - 1] : undefined
  setField(card, "birthday", name ? `${day} ${name} ${year}` : `${year || "-"}-${month}-${day}`)
}

export const addGroup = (card: Card, { group, label: heading }: Part, parts: Parts): void => {
  const { value = "", service = "" } = parts
  // Google stars the label of the primary one. Other apps put the label in the heading.
  const labelledBy = (text: string | undefined) => ({
    label: (text?.replace(/^\*( |$)/, "") ?? heading) || undefined,
    is_primary: /^\*( |$)/.test(text ?? "")
  })
  if (group === "address") return addAddresses(card, parts, labelledBy(parts.label))
  if (group === "birthday") return addBirthday(card, parts)
  if (group === "customfield") return addCustomField(card, parts.label ?? "Custom field", value)
  const [values, labels] = [valuesIn(value), valuesIn(parts.label ?? "")]
  for (const [index, one] of values.entries()) {
    if (one === "") continue
    const labelled = labelledBy(values.length > 1 && labels.length === values.length ? labels[index] : parts.label)
    const { label } = labelled
    if (group === "email" || group === "phone" || group === "website")
      addMethod(card, { type: group, value: one, ...labelled })
    else if (group === "im") addHandle(card, service, { value: one, ...labelled })
    else if (group === "event")
      card.dates.push({ label: label ?? "Important date", date: one, description: parts.description })
    else addCustomField(card, label ?? "Related", one)
  }
}
