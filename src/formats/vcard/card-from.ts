import { type Card, emptyCard } from "../card.ts"
import { ATTACHMENTS_LEFT_OUT, type Remarks } from "../remarks.ts"
import type { Property } from "./lines.ts"
import { namePartsOf } from "./name.ts"
import { pictureTestFor } from "./photos.ts"
import { readerFor } from "./properties.ts"
import { fromVersion2, labelFromTypes, parameter, plainLabel, unescapeText } from "./values.ts"

/** Of several names, the one with both a family and a given name counts. A printed address is judged by the others. */
const turnOf = ({ name, value = "" }: Property, hasSeveralNames: boolean) =>
  name === "LABEL" || (name === "N" && hasSeveralNames && namePartsOf(value).slice(0, 2).includes("")) ? 1 : 0

/** An address's LABEL is the address as it is printed. */
const ownLabelOf = (property: Property) =>
  parameter(property, "X-CUSTOM") ??
  parameter(property, "X-LABEL") ??
  (property.name === "ADR" ? undefined : parameter(property, "LABEL"))

export const cardFrom = (properties: ReadonlyArray<Property>, remarks: Remarks): Card => {
  const card = emptyCard()
  const named = (wanted: string) => properties.filter(({ name }) => name === wanted)
  const byGroup = (name: string) =>
    new Map(named(name).flatMap(({ group, value = "" }) => (group ? [[group, unescapeText(value)] as const] : [])))
  const [labels, descriptions] = [byGroup("X-ABLABEL"), byGroup("X-MOB-DESCRIPTION")]
  const isVersion2 = named("VERSION")[0]?.value?.trim() === "2.1"
  const isPicture = pictureTestFor(properties)
  const hasSeveralNames = named("N").length > 1

  for (const property of properties.toSorted((a, b) => turnOf(a, hasSeveralNames) - turnOf(b, hasSeveralNames))) {
    const { name, parameters, value: written, group = "" } = property
    if (isPicture(property)) continue
    if (written === undefined) {
      remarks.tally(ATTACHMENTS_LEFT_OUT)
      continue
    }
    if (name === "X-MOB-DESCRIPTION" && group) continue
    const value = isVersion2 ? fromVersion2(property, written) : written
    const label = plainLabel(labels.get(group) ?? "") || ownLabelOf(property) || labelFromTypes(property)
    const description = descriptions.get(group)
    readerFor(name)(card, { name, parameters, value, text: unescapeText(value), label, description })
  }
  return card
}
