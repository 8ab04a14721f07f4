import type { Image } from "../../domain/records/photo.ts"
import { MOB_UID } from "../card.ts"
import { type Embedded, embeddedText } from "../photos.ts"
import type { Property } from "./lines.ts"

/** Tells whether a property of this card is a PHOTO that holds its image. Any other is a link, and is never fetched. */
export const pictureTestFor = (properties: ReadonlyArray<Property>) => {
  const isFromMob = properties.find(({ name }) => name === "UID")?.value?.startsWith(MOB_UID) ?? false
  return ({ name, value }: Property): boolean =>
    name === "PHOTO" && (value === undefined || (value !== "" && !isFromMob && !/^https?\\?:/i.test(value)))
}

/** They are no part of a `Card`, which must stay the same card as when Mob read it without them. */
export const photosIn = (properties: ReadonlyArray<Property>): Array<Embedded> =>
  properties
    .filter(pictureTestFor(properties))
    .map(({ data, value = "" }) =>
      data ? { byteLength: data.length, text: () => data.toString("latin1") } : embeddedText(value)
    )
    // Android writes an empty one for a contact who has none.
    .filter(({ byteLength, text }) => byteLength > 20 || text().trim() !== "")

/** As a TYPE names it: JPEG. */
export const formatOf = (type: Image["type"]): string => type.replace("image/", "").toUpperCase()

export const photoLine = ({ type, bytes }: Image): string =>
  `PHOTO;ENCODING=b;TYPE=${formatOf(type)}:${bytes.toString("base64")}`
