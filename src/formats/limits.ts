/** The most text in one card, row or JSON string, which is read in one step. Photos do not count. */
export const MOST_RECORD_BYTES = 16 * 1024 * 1024
export const TOO_LONG = "is past the limit of 16 MiB of text."
