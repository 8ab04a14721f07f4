const utf8 = new TextDecoder("utf-8", { fatal: true })

/** Throws on bytes that are not UTF-8, which would garble a name. A byte order mark is skipped. */
export const parseJsonBytes = (bytes: Uint8Array): unknown => JSON.parse(utf8.decode(bytes))
