const NO_SLAB = Buffer.alloc(0)
const SMALLEST_SLAB = 4096
const LARGEST_SLAB = 1 << 20

/**
 * A list of plain data that is kept outside the JavaScript heap, where each item costs a few numbers whatever its size.
 * What is taken from it is a copy.
 */
export class OffHeapList<A> {
  readonly #slabs: Array<Buffer> = []
  readonly #starts: Array<number> = []
  readonly #ends: Array<number> = []
  readonly #placesByKey = new Map<string, number>()
  #slab = NO_SLAB
  #used = 0

  get size(): number {
    return this.#slabs.length
  }

  /** Adds an item at the end, or in the place of the one that has this key. */
  put(item: A, key?: string): void {
    const place = (key === undefined ? undefined : this.#placesByKey.get(key)) ?? this.size
    if (key !== undefined) this.#placesByKey.set(key, place)
    const text = JSON.stringify(item)
    const bytes = Buffer.byteLength(text)
    if (this.#used + bytes > this.#slab.length) {
      this.#slab = Buffer.alloc(Math.max(bytes, SMALLEST_SLAB, Math.min(2 * this.#slab.length, LARGEST_SLAB)))
      this.#used = 0
    }
    this.#slabs[place] = this.#slab
    this.#starts[place] = this.#used
    this.#ends[place] = this.#used += this.#slab.write(text, this.#used)
  }

  has(key: string): boolean {
    return this.#placesByKey.has(key)
  }

  get(key: string): A | undefined {
    const place = this.#placesByKey.get(key)
    return place === undefined ? undefined : this.at(place)
  }

  places(): Iterable<number> {
    return this.#slabs.keys()
  }

  at(place: number): A {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-return -- it is what `put` wrote
    return JSON.parse(this.#slabs[place]?.toString("utf8", this.#starts[place], this.#ends[place]) ?? "")
  }

  bytesAt(place: number): number {
    return (this.#ends[place] ?? 0) - (this.#starts[place] ?? 0)
  }
}
