/** Node keeps a long string outside the heap if it is made from Latin-1 or UTF-16 bytes, but not if from UTF-8. */
import { isAscii } from "node:buffer"
import { StringDecoder } from "node:string_decoder"
import { PIECE_BYTES } from "./charsets.ts"

export const textOutsideHeap = function* (utf8: Buffer): Generator<number, string> {
  if (utf8.length < PIECE_BYTES) return utf8.toString()
  yield 0
  if (isAscii(utf8)) return utf8.toString("latin1")
  const decoder = new StringDecoder()
  const wide = Buffer.alloc(2 * utf8.length)
  let length = 0
  for (let at = 0; at < utf8.length; at += PIECE_BYTES) {
    length += wide.write(decoder.write(utf8.subarray(at, at + PIECE_BYTES)), length, "utf16le")
    yield 0
  }
  return wide.toString("utf16le", 0, length)
}

/** Gathers a text that may come to the size of a whole file. */
export class LongText {
  readonly #pieces: Array<Buffer> = []
  #latest = ""

  append(text: string): void {
    this.#latest += text
    if (this.#latest.length < PIECE_BYTES) return
    this.#pieces.push(Buffer.from(this.#latest))
    this.#latest = ""
  }

  whole(): Generator<number, string> {
    return textOutsideHeap(Buffer.concat([...this.#pieces, Buffer.from(this.#latest)]))
  }
}
