/** A ZIP archive of contact files, among whatever else an app puts in its export. */
import { InvalidInput } from "../../domain/errors.ts"
import type { Book, Reading } from "../book.ts"
import { listed, NoContactList, type Part, readParts, WHAT_TO_SEND } from "../parts.ts"
import { PHOTOS_LEFT_OUT } from "../remarks.ts"
import { type Allowance, unpacked, type Zip } from "./zip.ts"

const CLUTTER = /(^|\/)(__MACOSX\/|\.|~\$|Thumbs\.db$|archive_browser\.html$)/
const PHOTO = /\.(jpe?g|png|gif|webp|heic)$/i
const EXPORT = /\.json$/i
const CONTACTS = /\.(vcf|vcard|csv|tsv|ldif?|xls[xm]|json|zip)$/i
/** These count only where there is nothing better, since most are letters to the reader. */
const PERHAPS_CONTACTS = /\.(txt|tab|md)$|(^|\/)[^./]+$/i
const CONNECTIONS = /(^|\/)Connections\.csv$/i
const LINKEDINS_OWN =
  /(^|\/)(Profile|Positions|Skills|Invitations|Registration|messages|Email Addresses|PhoneNumbers)\.csv$/

const baseName = (path: string) => path.slice(path.lastIndexOf("/") + 1)

/** LinkedIn's other sheets name people too: the user, and whoever once wrote to them or endorsed them. */
const isLinkedIns = (paths: ReadonlyArray<string>) =>
  paths.filter((path) => LINKEDINS_OWN.test(path)).length >= (paths.some((path) => CONNECTIONS.test(path)) ? 1 : 3)

const worthReading = (paths: ReadonlyArray<string>, zip: Zip) => {
  if (isLinkedIns(paths)) return paths.filter((path) => CONNECTIONS.test(path))
  // Notion writes a database twice: as it is shown, and whole.
  const likely = paths.filter(
    (path) => CONTACTS.test(path) && !(/\.csv$/.test(path) && zip.has(path.replace(/\.csv$/, "_all.csv")))
  )
  const chosen = likely.length > 0 ? likely : paths.filter((path) => PERHAPS_CONTACTS.test(path))
  return chosen.toSorted((a, b) => Number(EXPORT.test(b)) - Number(EXPORT.test(a)))
}

interface Unpacking {
  readonly allowance: Allowance
  readonly isWary: boolean
  readonly readMember: (bytes: Buffer, isWary: boolean) => Reading
}

export const readArchive = function* (zip: Zip, book: Book, { allowance, isWary, readMember }: Unpacking): Reading {
  const paths = [...zip.keys()].filter((path) => !CLUTTER.test(path.replace(/^\.\//, "")))
  const wanted = worthReading(paths, zip)
  if (wanted.length === 0) {
    const holds = paths.length === 0 ? "It is empty." : `It holds ${listed(paths.map(baseName))}.`
    return new NoContactList({
      message: isLinkedIns(paths)
        ? "This ZIP archive from LinkedIn has no Connections.csv. Ask LinkedIn for the larger archive."
        : `The ZIP archive has no contact list that Mob reads. ${holds} ${WHAT_TO_SEND}`
    })
  }
  const tooLarge = allowance.refusalOf(wanted.reduce((sum, path) => sum + (zip.get(path)?.size ?? 0), 0))
  if (tooLarge) return tooLarge

  const partAt = (path: string): Part => ({
    name: baseName(path),
    *read(isWary) {
      const bytes = yield* unpacked(zip.get(path))
      if (bytes instanceof InvalidInput) return bytes
      yield 0
      const { size } = book
      // The records of an export refer to each other by ids that another export may use too.
      if (size > 0 && /^(mob|monica)/.test(book.format)) {
        return EXPORT.test(path) && /"(format_version|account|contacts)"\s*:/.test(bytes.toString("latin1", 0, 2000))
          ? new InvalidInput({ message: "The ZIP archive holds several exports. Unpack it, and import each." })
          : book.remarks.warn("It was left out, because the archive holds a whole export too. Import it by itself.")
      }
      book.member++
      const refusal = yield* readMember(bytes, isWary)
      const isOtherJson = refusal && EXPORT.test(path) && book.size === size && !refusal.encodingInDoubt
      return isOtherJson ? new NoContactList({ message: refusal.message }) : refusal
    }
  })
  const refusal = yield* readParts(wanted.map(partAt), book, isWary)
  if (refusal) return refusal

  const read = new Set(wanted)
  const others = paths.filter((path) => !read.has(path) && !PHOTO.test(path))
  book.remarks.tally(PHOTOS_LEFT_OUT, paths.filter((path) => PHOTO.test(path)).length)
  if (others.length > 0) book.remarks.warn(`Other files in the archive were left out: ${listed(others.map(baseName))}.`)
}
