export const MOST_RECORDS = 500_000
export const TOO_MANY = "The file is past the limit of 500,000 records. Split it."

/** The most text in one card, row or JSON string, which is read in one step. Photos do not count. */
export const MOST_RECORD_BYTES = 16 * 1024 * 1024
/** What a line counts for besides its text, so that millions of empty ones are too long too. */
export const BYTES_OF_A_LINE = 16
export const TOO_LONG = "is past the limit of 16 MiB of text."
