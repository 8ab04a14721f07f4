/** A card's stored text has a PHOTO without data, which is filled from the contact's photo when the card is served. */
import * as Either from "effect/Either"
import type { Image } from "../../../domain/records/photo.ts"
import { contentLines } from "../../content-lines.ts"
import { imageIn } from "../../photos.ts"
import { formatOf, photosIn } from "../photos.ts"
import {
  headOf,
  type Line,
  type Lines,
  linesOf,
  named,
  newLines,
  replacing,
  revised,
  revisedText,
  SPELLING,
  textOf
} from "./text.ts"

/** In folded base64 this fills `MOST_CARD_BYTES` but for 80 KB. A larger one makes a card that no device could send back. */
const MOST_SENT_BYTES = 7_500_000

export const isSendable = ({ bytes }: Image): boolean => bytes.length <= MOST_SENT_BYTES

export const PHOTO_SLOT = "PHOTO;ENCODING=b:"

const isSlot = ({ name, data }: Line) =>
  name === "PHOTO" && data !== undefined && data.length < 9 && data.toString().trim() === ""

export const hasPhotoSlot = (lines: Lines): boolean => lines.some(isSlot)

/** The first image in a card, and the card without its data. Anything else in a PHOTO stays as text. */
export const photoApart = (lines: Lines): { readonly lines: Lines; readonly image?: Image } => {
  for (const line of named(lines, "PHOTO")) {
    const [image] = photosIn([line]).flatMap((embedded) => Either.getOrUndefined(imageIn(embedded)) ?? [])
    if (image === undefined) continue
    const own = headOf(line).parameters
    const isInline = own.some((parameter) => /^ENCODING=b$/i.test(parameter))
    const others = own.filter((parameter) => !SPELLING.test(parameter) && !/^MEDIATYPE=/i.test(parameter))
    const slot = revised(line, { parameters: isInline ? own : ["ENCODING=b", ...others], value: "" })
    return { lines: replacing(lines, [line, ...lines.filter(isSlot)], slot), image }
  }
  return { lines: lines.filter((line) => !isSlot(line)) }
}

/** A device shows one photo, so Mob's takes the place of a link or of data that is no image. */
export const withPhotoSlot = (lines: Lines, hasPhoto: boolean): Lines => {
  if (!hasPhoto) return replacing(lines, lines.filter(isSlot), [])
  return hasPhotoSlot(lines) ? lines : replacing(lines, named(lines, "PHOTO").slice(0, 1), newLines(PHOTO_SLOT))
}

/** A quick test that spares most cards the reading. */
export const mayHavePhoto = (text: string): boolean => /PHOTO/i.test(text)

const filled = (slot: Line, { type, bytes }: Image) => {
  const format = formatOf(type)
  const own = headOf(slot).parameters
  const isNamed = slot.parameters.get("TYPE")?.some((word) => word.toUpperCase().endsWith(format))
  const parameters = isNamed
    ? own
    : [...own.filter((parameter) => !/^(TYPE=|[^=]*$)/i.test(parameter)), `TYPE=${format}`]
  return { ...slot, raw: contentLines([revisedText(slot, { parameters, value: bytes.toString("base64") })]) }
}

export const servedText = (text: string, image: Image | undefined): string => {
  if (image === undefined) return text
  const lines = linesOf(text)
  const slot = lines.find(isSlot)
  return slot ? textOf(replacing(lines, [slot], isSendable(image) ? [filled(slot, image)] : [])) : text
}
