import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { constants, deflateRawSync, inflateRawSync } from "node:zlib"
import { CHUNK_BYTES, giveWayInTime } from "./chunks.ts"

/** Text that waits to be sent. It is kept compressed, because a forgetful server may not use the disk. */
export interface Spool {
  readonly byteLength: number
  /** Compressed pieces, each after its length. */
  readonly packed: Uint8Array
}

const LENGTH_BYTES = 4

/** Judged by its middle. A photo has no repeats, and looking for them would take most of an export's time. */
const isMostlyBase64 = (piece: Buffer) =>
  /^(?:[A-Za-z\d+/]|\r\n ){200}/.test(
    piece.toString("latin1", piece.length >> 1, (piece.length >> 1) + 220).trimStart()
  )

/** The copy also lets go of zlib's working buffer, which is far larger than a small piece. */
const pack = (piece: Buffer) => {
  const strategy = isMostlyBase64(piece) ? constants.Z_HUFFMAN_ONLY : constants.Z_DEFAULT_STRATEGY
  const compressed = deflateRawSync(piece, { level: constants.Z_BEST_SPEED, strategy })
  const frame = Buffer.alloc(LENGTH_BYTES + compressed.length)
  frame.set(compressed, frame.writeUInt32BE(compressed.length))
  return frame
}

/** In short steps, where `Buffer.concat` would hold the thread for as long as all the photos take to copy. */
const joined = Effect.fnUntraced(function* (frames: ReadonlyArray<Buffer>) {
  const whole = Buffer.alloc(frames.reduce((sum, frame) => sum + frame.length, 0))
  let length = 0
  for (const frame of frames) {
    length += frame.copy(whole, length)
    yield* giveWayInTime
  }
  return whole
})

export const spool = Effect.fnUntraced(function* <E, R>(pieces: Stream.Stream<string, E, R>) {
  let byteLength = 0
  const frames: Array<Buffer> = []
  yield* Stream.runForEach(
    pieces,
    Effect.fnUntraced(function* (piece) {
      yield* giveWayInTime
      const bytes = Buffer.from(piece)
      byteLength += bytes.length
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
        yield* giveWayInTime
        frames.push(pack(bytes.subarray(at, at + CHUNK_BYTES)))
      }
    })
  )
  const result: Spool = { byteLength, packed: yield* joined(frames) }
  return result
})

/** Only the piece being sent is unpacked. A quick reader never makes the stream wait, so it gives way by itself. */
export const bytesOf = ({ packed }: Spool): Stream.Stream<Uint8Array> =>
  Stream.unfold(Buffer.from(packed.buffer, packed.byteOffset, packed.length), (rest) => {
    if (rest.length === 0) return Option.none()
    const end = LENGTH_BYTES + rest.readUInt32BE()
    return Option.some([inflateRawSync(rest.subarray(LENGTH_BYTES, end)), rest.subarray(end)] as const)
  }).pipe(Stream.tap(() => giveWayInTime))

export const textOf = (spooled: Spool): Effect.Effect<string> =>
  Effect.map(Stream.runCollect(bytesOf(spooled)), (pieces) => Buffer.concat([...pieces]).toString())
