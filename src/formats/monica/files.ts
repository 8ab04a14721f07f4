const KEY = '"dataUrl"'
const QUOTE = 0x22

/** Empties the photos and documents that Monica embeds, which are most of its export, before they cost any memory. */
export const withoutFiles = (bytes: Buffer): Buffer => {
  const kept: Array<Buffer> = []
  let from = 0
  for (let key = bytes.indexOf(KEY); key >= 0; key = bytes.indexOf(KEY, Math.max(from, key + 1))) {
    const afterKey = key + KEY.length
    const opening = /^\s*:\s*"(?=data:)/.exec(bytes.toString("latin1", afterKey, afterKey + 32))?.[0]
    const end = opening === undefined ? -1 : bytes.indexOf(QUOTE, afterKey + opening.length)
    if (opening === undefined || end < 0) continue
    kept.push(bytes.subarray(from, afterKey + opening.length))
    from = end
  }
  return from === 0 ? bytes : Buffer.concat([...kept, bytes.subarray(from)])
}
