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

/** What the lines of one name say of their groups, such as their labels. */
export const textsByGroup = (properties: ReadonlyArray<Property>, wanted: string): Map<string, string> =>
  new Map(
    properties
      .filter(({ name, group }) => group && name === wanted)
      .map(({ group = "", value = "" }) => [group, unescapeText(value)])
  )

export const labelOf = (property: Property, labels: ReadonlyMap<string, string>): string | undefined =>
  plainLabel(labels.get(property.group ?? "") ?? "") || ownLabelOf(property) || labelFromTypes(property)

export const cardFrom = (properties: ReadonlyArray<Property>, remarks: Remarks): Card => {
  const card = emptyCard()
  const named = (wanted: string) => properties.filter(({ name }) => name === wanted)
  const [labels, descriptions] = [textsByGroup(properties, "X-ABLABEL"), textsByGroup(properties, "X-MOB-DESCRIPTION")]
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
    const label = labelOf(property, labels)
    const description = descriptions.get(group)
    readerFor(name)(card, { name, parameters, value, text: unescapeText(value), label, description })
  }
  return card
}
