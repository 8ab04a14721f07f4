import { isUtf8 } from "node:buffer"
import { InvalidInput, quote } from "../../domain/errors.ts"
import type { Remarks } from "../remarks.ts"
import { fromCharset, fromWindows1252, PIECE_BYTES } from "./charsets.ts"
import { CODE_PAGES, READ_AS_WINDOWS_1252 } from "./code-pages.ts"
import { isWordLike, looksWestern } from "./spelling.ts"

const REPLACEMENT = "\ufffd"
const MOST_SAMPLES = 500
const MOST_SUGGESTIONS = 4
/** Digits and ASCII punctuation below `@` are themselves in every code page, so they end a word. */
const WORD = /[@-\xff]+/g
const EAST_ASIAN = /jis|^euc|^gb|big-?5|^ks|9(32|36|49|50)$|31j/i

const REMEDY = "Import again with encoding (--encoding on the command line) set to the right one, or save it as UTF-8."

const countOf = (pattern: RegExp, text: string) => text.length - text.replace(pattern, "").length

/** UTF-8 that was cut inside a letter, which no code page would resemble so closely. */
const isDamagedUtf8 = (text: string) => countOf(/[^\0-\x7f\ufffd]/g, text) >= 4 * countOf(/\ufffd/g, text)

const suggestionsFor = (samples: ReadonlyArray<Buffer>) => {
  const readings = Object.keys(CODE_PAGES)
    .filter((encoding) => encoding !== "windows-1252")
    .map((encoding) => {
      const words = samples.map((sample) => fromCharset(sample, encoding) ?? "").filter(isWordLike)
      return { encoding, count: words.length, example: words.slice(0, 3).join(" ") }
    })
    .toSorted((a, b) => b.count - a.count)
  return readings
    .filter(({ count, example }, at) => count > 0 && readings.findIndex((other) => other.example === example) === at)
    .slice(0, MOST_SUGGESTIONS)
}

/**
 * Reads the text of one file that does not declare its encoding. Each piece is judged alone, since files get joined,
 * edited and cut off. Whether the reading can be trusted is known only at the end: ask for the `refusal`.
 */
export class Decoder {
  /** Words that are not UTF-8, a character for each byte. */
  readonly #samples = new Set<string>()
  #isMisnamed = false

  constructor(
    readonly remarks: Remarks,
    readonly named?: string
  ) {}

  decode(bytes: Buffer): string {
    const text = bytes.toString()
    // An East Asian character or two may be UTF-8 by chance, but never one of its three-byte characters.
    const isChance = EAST_ASIAN.test(this.named ?? "") && !/[\u0800-\uffff]/.test(text)
    if (isUtf8(bytes) && !isChance) return text
    if (/^(utf-?8)?$/i.test(this.named ?? "") && isDamagedUtf8(text)) {
      this.remarks.warn(`Some letters are damaged in the file, and are shown as ${REPLACEMENT}.`)
      return text
    }
    this.#sample(bytes)
    if (this.named === undefined) {
      this.remarks.warn(READ_AS_WINDOWS_1252)
      return fromWindows1252(bytes)
    }
    const read = fromCharset(bytes, this.named) ?? REPLACEMENT
    this.#isMisnamed ||= read.includes(REPLACEMENT) || /^(utf-?(16|32)|ucs)/i.test(this.named)
    return read
  }

  /** A whole file, line by line. */
  *toUtf8(bytes: Buffer): Generator<number, Buffer> {
    if (isUtf8(bytes) && !EAST_ASIAN.test(this.named ?? "")) return bytes
    const pieces: Array<Buffer> = []
    for (let at = 0; at < bytes.length;) {
      const end = bytes.indexOf("\n", at + PIECE_BYTES) + 1 || bytes.length
      const text = bytes
        .toString("latin1", at, end)
        .replace(/.+/g, (line) => (/[\x80-\xff]/.test(line) ? this.decode(Buffer.from(line, "latin1")) : line))
      pieces.push(Buffer.from(text))
      at = end
      yield 0
    }
    return Buffer.concat(pieces)
  }

  get refusal(): InvalidInput | undefined {
    const samples = [...this.#samples].map((word) => Buffer.from(word, "latin1"))
    if (this.named === undefined ? looksWestern(samples.map(fromWindows1252)) : !this.#isMisnamed) return undefined
    const suggestions = suggestionsFor(samples.slice(0, 60))
    const readings = suggestions.map(({ encoding, example }) => `as ${encoding} it has ${quote(example)}`).join("; ")
    const problem = [
      this.named === undefined
        ? "The file's encoding is not UTF-8 or UTF-16, and does not look like Windows-1252."
        : `The file's encoding is not ${this.named}.`,
      ...(readings ? [`Read ${readings}.`] : [])
    ].join(" ")
    return new InvalidInput({
      message: `${problem} ${REMEDY}`,
      encodingInDoubt: { problem, likeliest: suggestions[0]?.encoding }
    })
  }

  #sample(bytes: Buffer): void {
    if (this.#samples.size >= MOST_SAMPLES) return
    for (const [word] of bytes.toString("latin1").matchAll(WORD)) {
      if (this.#samples.size < MOST_SAMPLES && /[\x80-\xff]/.test(word)) this.#samples.add(word.slice(0, 40))
    }
  }
}
