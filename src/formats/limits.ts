export const MOST_RECORDS = 500_000
export const TOO_MANY = "The file is past the limit of 500,000 records. Split it."

/** The most text in one card, row or entry, which is read in one step. Photos do not count. */
export const MOST_RECORD_BYTES = 4 * 1024 * 1024
/** What a line counts for besides its text, so that millions of empty ones are too long too. */
export const BYTES_OF_A_LINE = 16
export const TOO_LONG = "is past the limit of 4 MiB of text."

/** The most items in the lists of one record. Each of them may become a record itself, in that same step. */
export const MOST_ITEMS = 10_000
export const TOO_MANY_ITEMS = "is past the limit of 10,000 tags, numbers or other listed values."

/** Whether these lists have too many items between them. It splits none, and stops counting at the limit. */
export const hasTooManyItems = (lists: ReadonlyArray<string>, separator: RegExp): boolean => {
  let count = 0
  for (const list of lists.reduce((sum, { length }) => sum + length, 0) > MOST_ITEMS ? lists : [])
    for (const found = list.matchAll(separator); !found.next().done;) if (++count > MOST_ITEMS) return true
  return false
}
