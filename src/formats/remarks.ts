export interface Skipped {
  /** Counted from 1: the card of a vCard file, the row of a sheet, the contact of a JSON document. */
  readonly position: number
  readonly reason: string
}

const MOST_SKIPPED = 100
const MOST_WARNINGS = 50

/** What an import has to tell the user. It stays small however bad the file is. */
export class Remarks {
  readonly skipped: Array<Skipped> = []
  /** Begins each remark with the part of the file that is being read, where there are several. */
  within = ""
  #unlistedSkips = 0
  readonly #warnings = new Set<string>()
  #unlistedWarnings = 0
  readonly #tallies = new Map<string, number>()

  skip(position: number, reason: string): void {
    if (this.skipped.length < MOST_SKIPPED) this.skipped.push({ position, reason: this.within + reason })
    else this.#unlistedSkips++
  }

  warn(about: string): void {
    const message = this.within + about
    if (this.#warnings.size < MOST_WARNINGS) this.#warnings.add(message)
    else if (!this.#warnings.has(message)) this.#unlistedWarnings++
  }

  /** For what happens many times in an ordinary file. `what` is a fixed phrase, and is given with its count. */
  tally(what: string, count = 1): void {
    if (count > 0) this.#tallies.set(what, (this.#tallies.get(what) ?? 0) + count)
  }

  get warnings(): Array<string> {
    const unlisted = [
      ["Further records skipped", this.#unlistedSkips],
      ["Further warnings", this.#unlistedWarnings]
    ] as const
    const counted = ([what, count]: readonly [string, number]) => (count > 0 ? [`${what}: ${count}.`] : [])
    return [...[...this.#tallies].flatMap(counted), ...this.#warnings, ...unlisted.flatMap(counted)]
  }
}

export const PHOTOS_LEFT_OUT = "Photos left out, because Mob reads them only from vCards and JSON exports"
export const ATTACHMENTS_LEFT_OUT = "Left out, because Mob stores no attachments (documents, logos, sounds, keys)"
