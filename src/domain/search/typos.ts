const isWithin = (a: string, b: string, edits: number, fromA: number, fromB: number): boolean => {
  if (Math.abs(a.length - fromA - (b.length - fromB)) > edits) return false
  let [i, j] = [fromA, fromB]
  for (; i < a.length && a.charCodeAt(i) === b.charCodeAt(j); j++) i++
  if (i === a.length || j === b.length) return true
  if (edits === 0) return false
  return (
    isWithin(a, b, edits - 1, i + 1, j + 1) ||
    isWithin(a, b, edits - 1, i + 1, j) ||
    isWithin(a, b, edits - 1, i, j + 1) ||
    (a[i] === b[j + 1] && a[i + 1] === b[j] && isWithin(a, b, edits - 1, i + 2, j + 2))
  )
}

/**
 * Whether so many slips turn one word into the other: a letter added, dropped, changed, or swapped with the next.
 * Knowing the bound, it gives up on unlike words far sooner than a full edit distance would.
 */
export const isWithinEdits = (a: string, b: string, edits: number): boolean => isWithin(a, b, edits, 0, 0)

const sortedLetters = (word: string) => [...word].sort().join("")

/** Whether `typed` could be a slip for `name`. Most short names are one letter from another, so those need all theirs. */
export const isTypoOf = (typed: string, name: string): boolean => {
  if (/\d/.test(typed)) return false
  if (typed.length > 3) return isWithinEdits(typed, name, typed.length >= 7 && name.length >= 7 ? 2 : 1)
  const hasItsLetters = name.length > typed.length || sortedLetters(typed) === sortedLetters(name)
  return typed.length === 3 && hasItsLetters && isWithinEdits(typed, name, 1)
}
