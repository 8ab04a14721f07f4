import AdmZip from "adm-zip"
import * as Either from "effect/Either"
import { Inflate } from "fflate"
import { crc32 } from "node:zlib"
import { InvalidInput, quote } from "../../domain/errors.ts"
import { JUST_BEGUN } from "../book.ts"

const MOST_UNPACKED_MIB = 100
/** They are listed in one step. */
const MOST_ENTRIES = 5000
/** Such a piece unpacks to 4 MiB at the most. */
const PIECE_BYTES = 4096
/** No block is longer. What follows the last one would only pile up in the inflater. */
const MOST_IDLE_PIECES = 32
const [STORED, DEFLATED] = [0, 8]

const refusal = (message: string) => new InvalidInput({ message })

export const damaged = (what = "The ZIP archive or Excel workbook"): InvalidInput =>
  new InvalidInput({ message: `${what} is damaged or cut off. Download or save it again.` })

/** What one file may still unpack to, with all that is packed inside it. */
export class Allowance {
  #left = MOST_UNPACKED_MIB * 1024 * 1024

  refusalOf(bytes: number): InvalidInput | undefined {
    if (bytes <= this.#left) return undefined
    return new InvalidInput({
      message: `The file unpacks to more than the limit of ${MOST_UNPACKED_MIB} MiB. Unpack it, and import the contacts in parts.`
    })
  }

  /** Gives a refusal if there is not that much left. */
  spend(bytes: number): InvalidInput | undefined {
    const tooLarge = this.refusalOf(bytes)
    this.#left -= bytes
    return tooLarge
  }
}

export interface Member {
  /** Unpacked, as the archive declares it. One that turns out larger is damaged. */
  readonly size: number
  readonly unpack: () => Generator<number, Buffer | InvalidInput>
}

/** By path. */
export type Zip = ReadonlyMap<string, Member>

/** A piece at a time, where adm-zip would hold the thread for all of it. It throws if the entry is damaged. */
const contentOf = function* (entry: AdmZip.IZipEntry): Generator<number, Buffer> {
  const { method, size, crc } = entry.header
  const packed = entry.getCompressedData()
  const content = Buffer.alloc(size)
  let [length, checksum, idle] = [0, 0, 0]
  const keep = (piece: Uint8Array) => {
    if (piece.length === 0) return
    idle = 0
    content.set(piece, length)
    length += piece.length
    checksum = crc32(piece, checksum)
  }
  const inflater = method === DEFLATED ? new Inflate(keep) : undefined
  for (let at = 0; at < packed.length && length < size && idle++ < MOST_IDLE_PIECES; at += PIECE_BYTES) {
    const piece = packed.subarray(at, at + PIECE_BYTES)
    if (inflater) inflater.push(piece, at + PIECE_BYTES >= packed.length)
    else keep(piece)
    yield JUST_BEGUN
  }
  if (checksum !== crc) throw new RangeError("The checksum differs")
  return content.subarray(0, length)
}

const memberOf = (entry: AdmZip.IZipEntry, allowance: Allowance): Member => {
  const { encrypted, method, size, compressedSize } = entry.header
  return {
    size,
    *unpack() {
      if (encrypted)
        return refusal("The ZIP archive is encrypted. Unpack it with its password, and import what it holds.")
      if (method !== STORED && method !== DEFLATED) {
        return refusal("The ZIP archive is packed in a way that Mob cannot read. Unpack it, and import what it holds.")
      }
      try {
        return allowance.spend(Math.max(size, compressedSize)) ?? (yield* contentOf(entry))
      } catch {
        return damaged(`${quote(entry.entryName)} in the ZIP archive`)
      }
    }
  }
}

/** A member that is absent is empty. */
export const unpacked = function* (member: Member | undefined): Generator<number, Buffer | InvalidInput> {
  return member ? yield* member.unpack() : Buffer.alloc(0)
}

/** Lists an archive, and unpacks nothing yet. */
export const openZip = (bytes: Buffer, allowance: Allowance): Either.Either<Zip, InvalidInput> =>
  Either.gen(function* () {
    const zip = yield* Either.try({ try: () => new AdmZip(bytes), catch: () => damaged() })
    if (zip.getEntryCount() > MOST_ENTRIES) {
      return yield* Either.left(
        refusal(`The ZIP archive is past the limit of ${MOST_ENTRIES} files. Unpack it, and import the contacts.`)
      )
    }
    const entries = yield* Either.try({ try: () => zip.getEntries(), catch: () => damaged() })
    const files = entries.filter(({ isDirectory }) => !isDirectory)
    return new Map(files.map((entry) => [entry.entryName.replaceAll("\\", "/"), memberOf(entry, allowance)]))
  })
