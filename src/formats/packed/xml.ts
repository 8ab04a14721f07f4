import { Parser } from "htmlparser2"
import { StringDecoder } from "node:string_decoder"
import { InvalidInput } from "../../domain/errors.ts"
import { narrowed } from "../encoding/charsets.ts"
import { damaged, type Member, unpacked } from "./zip.ts"

export type Attributes = Partial<Record<string, string>>

/** Names of elements come without their prefix, which some writers add and others do not. */
export interface Visitor {
  readonly open?: (name: string, attributes: Attributes, parent: string | undefined) => void
  readonly text?: (text: string, path: ReadonlyArray<string>) => void
  readonly close?: (name: string) => void
  /** Asked between pieces. */
  readonly refusal?: () => InvalidInput | undefined
}

const PIECE_BYTES = 1 << 16
const DEEPEST = 64
/** The parser holds a tag or a comment until it ends. No cell is near this long. */
const MOST_PIECES_IN_A_TAG = 32

/** Walks an XML part of a workbook piece by piece. A part that is absent is empty. */
export const walk = function* (
  member: Member | undefined,
  visitor: Visitor
): Generator<number, InvalidInput | undefined> {
  const content = yield* unpacked(member)
  if (content instanceof InvalidInput) return content
  const bytes = yield* narrowed(content)
  const path: Array<string> = []
  let piecesInTag = 0
  const parser = new Parser(
    {
      onopentag(prefixed, attributes) {
        const name = prefixed.slice(prefixed.indexOf(":") + 1)
        visitor.open?.(name, attributes, path.at(-1))
        path.push(name)
        piecesInTag = 0
      },
      ontext: (text) => visitor.text?.(text, path),
      onclosetag() {
        const name = path.pop() ?? ""
        visitor.close?.(name)
      }
    },
    { xmlMode: true }
  )
  const decoder = new StringDecoder()
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    parser.write(decoder.write(bytes.subarray(at, at + PIECE_BYTES)))
    const refusal = path.length > DEEPEST || ++piecesInTag > MOST_PIECES_IN_A_TAG ? damaged() : visitor.refusal?.()
    if (refusal) return refusal
    yield 0
  }
  return path.length > 0 ? damaged() : undefined
}
