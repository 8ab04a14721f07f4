/**
 * Text from a model, a file or a record, made harmless for a terminal: without the control characters that start
 * escape codes or rewrite a line, and the marks that reverse its order. Character by character, so it suits a stream.
 */
export const printable = (text: string): string => text.replace(/(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, "")

export const printableLine = (text: string): string => printable(text).replace(/\s+/g, " ")
