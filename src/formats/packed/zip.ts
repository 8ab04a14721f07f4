import AdmZip from "adm-zip"
import * as Either from "effect/Either"
import { InvalidInput, quote } from "../../domain/errors.ts"

const MOST_UNPACKED_MIB = 100
const MOST_ENTRIES = 20_000
const [STORED, DEFLATED] = [0, 8]

const refuse = (message: string) => Either.left(new InvalidInput({ message }))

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
    const refusal = this.refusalOf(bytes)
    this.#left -= bytes
    return refusal
  }
}

export interface Member {
  /** Unpacked, as the archive declares it. adm-zip inflates no further than that. */
  readonly size: number
  readonly unpack: () => Either.Either<Buffer, InvalidInput>
}

/** By path. */
export type Zip = ReadonlyMap<string, Member>

const memberOf = (entry: AdmZip.IZipEntry, allowance: Allowance): Member => {
  const { encrypted, method, size, compressedSize } = entry.header
  return {
    size,
    unpack: () => {
      if (encrypted)
        return refuse("The ZIP archive is encrypted. Unpack it with its password, and import what it holds.")
      if (method !== STORED && method !== DEFLATED) {
        return refuse("The ZIP archive is packed in a way that Mob cannot read. Unpack it, and import what it holds.")
      }
      const refusal = allowance.spend(Math.max(size, compressedSize))
      if (refusal) return Either.left(refusal)
      return Either.try({
        try: () => entry.getData(),
        catch: () => damaged(`${quote(entry.entryName)} in the ZIP archive`)
      })
    }
  }
}

/** Lists an archive, and unpacks nothing yet. */
export const openZip = (bytes: Buffer, allowance: Allowance): Either.Either<Zip, InvalidInput> =>
  Either.gen(function* () {
    const zip = yield* Either.try({ try: () => new AdmZip(bytes), catch: () => damaged() })
    if (zip.getEntryCount() > MOST_ENTRIES) {
      return yield* refuse(
        `The ZIP archive is past the limit of ${MOST_ENTRIES} files. Unpack it, and import the contacts.`
      )
    }
    const entries = yield* Either.try({ try: () => zip.getEntries(), catch: () => damaged() })
    const files = entries.filter(({ isDirectory }) => !isDirectory)
    return new Map(files.map((entry) => [entry.entryName.replaceAll("\\", "/"), memberOf(entry, allowance)]))
  })
