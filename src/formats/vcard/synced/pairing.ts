/** Which line of a card is which record, and which line of its next version. Lines carry no ids, so meaning decides. */
import { methodIn, SAME_ADDRESS, SAME_METHOD } from "../../../domain/identity/details.ts"
import { addsCountry, isSameMethod } from "../../../domain/identity/methods.ts"
import { ADDRESS_PARTS } from "../../../domain/records/address.ts"
import { type Detail, detailLines, isStandardLabel } from "../spelling.ts"
import { detailsIn } from "./meaning.ts"
import { newLines } from "./text.ts"

const CONTENT = ["type", "value", ...ADDRESS_PARTS] as const

export const contentKey = (detail: Detail): string => JSON.stringify(CONTENT.map((part) => detail[part]))

export const meaningKey = (detail: Detail): string =>
  detail.type === "address" ? `address ${SAME_ADDRESS.key({ ...detail })}` : SAME_METHOD.key({ ...detail })

/** An address that keeps its label and one of these parts has been edited, and not replaced. */
const ADDRESS_ANCHORS = (["street_line_1", "postal_code", "city", "country"] as const).map(
  (part) => (detail: Detail) => detail[part] && JSON.stringify([detail.label?.toLowerCase(), detail[part]])
)

type Key = (detail: Detail) => string | undefined

/** Surest first. */
export const SAME_WORDS: ReadonlyArray<Key> = [
  (detail) => `${contentKey(detail)} ${detail.is_primary} ${detail.label}`,
  (detail) => `${contentKey(detail)} ${detail.label?.toLowerCase()}`,
  contentKey
]
export const SAME_MEANING: ReadonlyArray<Key> = [...SAME_WORDS, meaningKey]
export const SAME_OR_EDITED: ReadonlyArray<Key> = [...SAME_MEANING, ...ADDRESS_ANCHORS]

/** Gives each of `left` at most one of `right`, by the first key that they share. */
export const pairUp = <A extends Detail, B extends Detail>(
  left: ReadonlyArray<A>,
  right: ReadonlyArray<B>,
  keys: ReadonlyArray<Key>
): Map<A, B> => {
  const pairs = new Map<A, B>()
  const free = new Set(right)
  for (const keyOf of keys) {
    if (pairs.size === left.length || free.size === 0) break
    const waiting = new Map<string | undefined, Array<B>>()
    for (const detail of [...free].reverse()) {
      const key = keyOf(detail)
      if (key !== undefined && !waiting.get(key)?.push(detail)) waiting.set(key, [detail])
    }
    for (const detail of left) {
      const match = pairs.has(detail) ? undefined : waiting.get(keyOf(detail))?.pop()
      if (match && free.delete(match)) pairs.set(detail, match)
    }
  }
  return pairs
}

/** Each record as a device would read it from Mob's own line. One that makes no line is left out. */
export const asSent = <A extends Detail>(records: ReadonlyArray<A>): Array<Detail & { readonly record: A }> =>
  records.flatMap((record) =>
    detailsIn(newLines(...detailLines(record, () => "item1"))).map((sent) => ({ ...sent, record }))
  )

/** Devices format numbers and profiles as they please, which is no edit. */
export const isRespelling = (kept: Detail, other: Detail): boolean => {
  if (["address", "email", "website"].includes(kept.type)) return false
  const [ours, theirs] = [methodIn({ ...kept, label: "" }), methodIn({ ...other, label: "" })]
  return isSameMethod(ours, theirs) && !addsCountry(ours, theirs)
}

/** A TYPE has no case, so it says "Home" as well as "home". */
export const saysLabel = (line: Detail, { label }: Detail): boolean =>
  line.label === label || (label !== undefined && line.label === label.toLowerCase() && isStandardLabel(label))
