/**
 * Parses a document of any length in short steps, by giving `JSON.parse` a run of items at a time. The long lists at
 * its top, which are the tables of Mob's exports, stay in the file as `LongList`s. All else is held, up to a limit.
 */
import { InvalidInput } from "../../domain/errors.ts"
import { LongList } from "./long-list.ts"
import * as Scan from "./scan.ts"
import { listIn, objectIn } from "./values.ts"

const RUN_BYTES = 128 * 1024
/** Anything deeper is no export, and would overflow the stack of whatever walked it. */
const DEEPEST = 64
const MOST_VALUES = 3_000_000
/** More than a card's, because Monica keeps a whole card in one text, with its photo. */
const MOST_TEXT_BYTES = 16 * 1024 * 1024

export const noExport = (): InvalidInput =>
  new InvalidInput({ message: "This JSON is not an export of Mob or Monica. From any other app, send vCard or CSV." })

const tooManyValues = () =>
  new InvalidInput({ message: "The document is past the limit of 3,000,000 values. Export it in parts, or as vCard." })

/** Its methods throw their refusal. */
class Parser {
  #at = 0
  #values = 0

  constructor(readonly bytes: Buffer) {}

  *document(): Generator<number, unknown> {
    const value = yield* this.#value(0)
    if (this.#next() !== undefined) throw this.#invalid(this.#at)
    return value
  }

  #next(): number | undefined {
    return this.bytes[(this.#at = Scan.afterSpace(this.bytes, this.#at))]
  }

  /** The message of `JSON.parse` is not passed on: it quotes the file, which may hold a secret. */
  #invalid(place?: number): InvalidInput {
    const where = place === undefined ? "" : ` at line ${Scan.lineAt(this.bytes, place)}`
    return new InvalidInput({
      message: `The file is not valid JSON${where}. It may be cut off, edited or saved in another encoding; export it again.`
    })
  }

  #parse(from: number, to: number, opening = "", closing = ""): unknown {
    const text = this.bytes.toString("utf8", from, to)
    try {
      return JSON.parse(opening + text + closing)
    } catch (error) {
      const [, position] = /position (\d+)/.exec(String(error)) ?? []
      const before = position && text.slice(0, Number(position) - opening.length)
      throw this.#invalid(before === undefined ? undefined : from + Buffer.byteLength(before))
    }
  }

  #scalar(): unknown {
    const { bytes } = this
    const isText = this.#next() === Scan.QUOTE
    const from = this.#at
    this.#at = isText
      ? Scan.closingQuote(bytes, from, Math.min(bytes.length, from + MOST_TEXT_BYTES)) + 1
      : from + (/^[\w.+-]*/.exec(bytes.toString("latin1", from, from + 400))?.[0].length ?? 0)
    if (this.#at - from <= MOST_TEXT_BYTES) return this.#parse(from, this.#at)
    throw new InvalidInput({ message: `The text at line ${Scan.lineAt(bytes, from)} is past the limit of 16 MiB.` })
  }

  *#value(depth: number): Generator<number, unknown> {
    if (depth > DEEPEST) throw noExport()
    const opening = this.#next()
    if (opening === Scan.OPEN_LIST) return yield* this.#list(depth)
    return opening === Scan.OPEN_OBJECT ? yield* this.#object(depth) : this.#scalar()
  }

  #hold(values: number): void {
    if ((this.#values += values) > MOST_VALUES) throw tooManyValues()
  }

  /** Moves through a list or an object. It gives each run, and nothing at an item that is too long for one. */
  *#runs(depth: number, closing: number | undefined): Generator<(Scan.Run & { from: number }) | undefined> {
    this.#at++
    for (let isOpen = this.#next() !== closing; isOpen;) {
      const from = this.#at
      const run = Scan.runFrom(this.bytes, from, Math.min(this.bytes.length, from + RUN_BYTES))
      if (run?.end === from) throw this.#invalid(from)
      if (run && depth + run.depth > DEEPEST) throw noExport()
      if (run) this.#at = run.end
      yield run && { ...run, from }
      isOpen = this.#next() === Scan.COMMA
      if (isOpen) this.#at = Scan.afterSpace(this.bytes, this.#at + 1)
    }
    if (this.bytes[this.#at++] !== closing) throw this.#invalid(this.#at - 1)
  }

  *#list(depth: number): Generator<number, unknown> {
    const table = depth === 1 ? new LongList() : undefined
    const items: Array<unknown> = []
    for (const run of this.#runs(depth, Scan.CLOSE_LIST)) {
      const held = run ? [] : [yield* this.#value(depth + 1)]
      const parse = run ? () => listIn(this.#parse(run.from, run.end, "[", "]")) : () => held
      if (table) table.add(parse().length, parse)
      else {
        this.#hold(run?.values ?? 1)
        for (const item of parse()) items.push(item)
      }
      yield 0
    }
    return table ?? items
  }

  *#object(depth: number): Generator<number, unknown> {
    // With no prototype, `__proto__` is a key like any other.
    const object = {}
    Object.setPrototypeOf(object, null)
    for (const run of this.#runs(depth, Scan.CLOSE_OBJECT)) {
      this.#hold(run?.values ?? 1)
      if (run) Object.assign(object, objectIn(this.#parse(run.from, run.end, "{", "}")))
      else {
        const key = this.#scalar()
        if (typeof key !== "string" || this.#next() !== Scan.COLON) throw this.#invalid(this.#at)
        this.#at++
        Object.assign(object, { [key]: yield* this.#value(depth + 1) })
      }
      yield 0
    }
    Object.setPrototypeOf(object, Object.prototype)
    return object
  }
}

/** Gives the document, or an `InvalidInput`. */
export const parseJson = function* (bytes: Buffer): Generator<number, unknown> {
  try {
    return yield* new Parser(bytes).document()
  } catch (error) {
    if (error instanceof InvalidInput) return error
    throw error
  }
}
