const MOST_LEVELS = 32

export const TOO_DEEP = `The request is past the limit of ${MOST_LEVELS} levels of nesting.`

export const nestsTooDeep = (json: unknown, levelsLeft = MOST_LEVELS): boolean => {
  if (typeof json !== "object" || json === null) return false
  return levelsLeft === 0 || Object.values(json).some((inner) => nestsTooDeep(inner, levelsLeft - 1))
}
