import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { constants, deflateRawSync, inflateRawSync } from "node:zlib"

/** Text that waits to be sent. It is kept compressed in memory, because a forgetful server may not use the disk. */
export interface Spool {
  readonly byteLength: number
  /** May be read any number of times. Only the piece being sent is unpacked. */
  readonly bytes: Stream.Stream<Uint8Array>
}

export const spool = Effect.fnUntraced(function* <E, R>(pieces: Stream.Stream<string, E, R>) {
  let byteLength = 0
  const packed = yield* pieces.pipe(
    Stream.filter((piece) => piece !== ""),
    Stream.map((piece) => {
      byteLength += Buffer.byteLength(piece)
      // The copy lets go of zlib's working buffer, which is far larger than a small piece.
      return new Uint8Array(deflateRawSync(piece, { level: constants.Z_BEST_SPEED }))
    }),
    Stream.runCollect
  )
  const bytes = Stream.fromChunks(...Chunk.map(packed, Chunk.of)).pipe(
    Stream.map((piece): Uint8Array => inflateRawSync(piece))
  )
  const result: Spool = { byteLength, bytes }
  return result
})

export const textOf = ({ bytes }: Spool): Effect.Effect<string> =>
  Effect.map(Stream.runCollect(bytes), (pieces) => Buffer.concat([...pieces]).toString())
