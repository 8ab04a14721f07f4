/** The names of the months, whole or cut short, in the languages that sheets come in. */
import { foldedWords } from "../domain/text.ts"

const LOCALES = "en de de-AT fr es it pt nl sv da nb fi pl cs hr tr ru uk".split(" ")
/** Beside a day, some languages decline the name. */
const STYLES: ReadonlyArray<Intl.DateTimeFormatOptions> = [
  { month: "long" },
  { month: "long", day: "numeric" },
  { month: "short", day: "numeric" }
]

let names: ReadonlyArray<readonly [name: string, month: number]> | undefined

const allNames = () =>
  (names ??= LOCALES.flatMap((locale) =>
    STYLES.flatMap((style) => {
      const format = new Intl.DateTimeFormat(locale, { ...style, timeZone: "UTC" })
      return Array.from({ length: 12 }, (_, index) => {
        const part = format.formatToParts(Date.UTC(2000, index, 15)).find(({ type }) => type === "month")
        return [foldedWords(part?.value ?? "").join(""), index + 1] as const
      })
    })
  ).concat([
    ["mrz", 3],
    ["maerz", 3]
  ]))

/** From 1. Nothing for a word that is no month, or two: listopad is November in Polish and October in Croatian. */
export const monthNamed = (folded: string): number | undefined => {
  if (folded.length < 3) return undefined
  const begun = allNames().filter(([name]) => name.startsWith(folded))
  const whole = begun.filter(([name]) => name === folded)
  const months = new Set((whole.length > 0 ? whole : begun).map(([, month]) => month))
  return months.size === 1 ? [...months][0] : undefined
}
