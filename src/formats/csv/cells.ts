/** The values in one cell. */
import * as Either from "effect/Either"
import { listIn, objectIn } from "../json/values.ts"

export const valuesIn = (cell: string): Array<string> => cell.split(/(?:^| ):::(?: |$)/).map((value) => value.trim())

/** Twenty writes further emails and phones as JSON: a list of texts, or of numbers with their calling codes. */
const listedIn = (cell: string) => {
  if (!cell.startsWith("[")) return undefined
  const parsed = Either.try((): unknown => JSON.parse(cell))
  const values = listIn(Either.getOrUndefined(parsed)).map((item) => {
    const { callingCode, number } = objectIn(item)
    const texts = [item, callingCode, number].filter((part) => typeof part === "string")
    return texts.join(" ").trim()
  })
  return Either.isRight(parsed) && values.every(Boolean) ? values : undefined
}

/** People type several addresses into one cell, or paste them from a mail app as `Nia Okoro <nia@quay.test>`. */
export const emailsIn = (cell: string): Array<string> => {
  const pieces = cell
    .replace(/(?:^|(?<=[;,]))[^<>@;]{0,100}<([^<>\s]+)>/g, " $1")
    .split(/[;,\s]+/)
    .filter(Boolean)
  return listedIn(cell) ?? (pieces.every((piece) => /^[^@]+@[^@]+$/.test(piece)) ? pieces : valuesIn(cell))
}

export const phonesIn = (cell: string): Array<string> => {
  const pieces = cell.split(/[;,\n]| \/ /)
  return (
    listedIn(cell) ?? (pieces.every((piece) => /^[\s(+]*\d(\D{0,2}\d){6,}\s*$/.test(piece)) ? pieces : valuesIn(cell))
  )
}

/** Google's own way of joining them shows that a comma is part of a name. */
export const tagsIn = (cell: string): Array<string> =>
  /:::|^\* /.test(cell) ? valuesIn(cell) : cell.split(cell.includes(";") ? ";" : /[,、\n]/)

/** Notion follows the title of a related page with a link to it. */
export const withoutPageLinks = (cell: string): string =>
  cell.replace(/ \((?:https:\/\/(?:www\.|app\.)?notion\.(?:so|com)\/[^\s()]*|[^\s()]*[\da-f]{32}\.(?:md|csv))\)/g, "")
