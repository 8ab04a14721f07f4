import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { constants, deflateRawSync, inflateRawSync } from "node:zlib"

/** Text that waits to be sent. It is kept compressed, because a forgetful server may not use the disk. */
export interface Spool {
  readonly byteLength: number
  /** Compressed pieces, each after its length. */
  readonly packed: Uint8Array
}

const LENGTH_BYTES = 4

/** The copy also lets go of zlib's working buffer, which is far larger than a small piece. */
const pack = (piece: string) => {
  const compressed = deflateRawSync(piece, { level: constants.Z_BEST_SPEED })
  const frame = Buffer.alloc(LENGTH_BYTES + compressed.length)
  frame.set(compressed, frame.writeUInt32BE(compressed.length))
  return frame
}

export const spool = Effect.fnUntraced(function* <E, R>(pieces: Stream.Stream<string, E, R>) {
  let byteLength = 0
  const frames = yield* pieces.pipe(
    Stream.filter((piece) => piece !== ""),
    Stream.map((piece) => {
      byteLength += Buffer.byteLength(piece)
      return pack(piece)
    }),
    Stream.runCollect
  )
  const result: Spool = { byteLength, packed: Buffer.concat([...frames]) }
  return result
})

/** Only the piece being sent is unpacked. */
export const bytesOf = ({ packed }: Spool): Stream.Stream<Uint8Array> =>
  Stream.unfold(Buffer.from(packed.buffer, packed.byteOffset, packed.length), (rest) => {
    if (rest.length === 0) return Option.none()
    const end = LENGTH_BYTES + rest.readUInt32BE()
    return Option.some([inflateRawSync(rest.subarray(LENGTH_BYTES, end)), rest.subarray(end)] as const)
  })

export const textOf = (spooled: Spool): Effect.Effect<string> =>
  Effect.map(Stream.runCollect(bytesOf(spooled)), (pieces) => Buffer.concat([...pieces]).toString())
