import { isWithinEdits } from "../../search/typos.ts"
import { ADDRESS, type Clue, clue } from "./findings.ts"
import type { Frequencies } from "./frequencies.ts"
import type { Place } from "./profile.ts"

/** For each part of one address written twice: how often it comes out nearly the same, and how often quite different. */
const SLIPS = {
  number: { near: 0, differs: 0.1 },
  street: { near: 0.2, differs: 0.03 },
  building: { near: 0.2, differs: 0.1 },
  city: { near: 0.2, differs: 0.05 },
  postcode: { near: 0.1, differs: 0.02 }
}

/** Odds from which two addresses are called the same, and not only alike. A town or a postcode alone stays below. */
const SAME_ADDRESS_ODDS = 500
/** How often the two lines of an address are entered the other way round. */
const SWAPPED_LINES = 0.05
/** Neighbouring postcodes differ by a character. */
const NEAR_POSTCODE_FACTOR = 10

/** How much likelier the two values are if they are one address than if they are any two. */
const oddsOf = (part: keyof Place, a: string, b: string, { chance }: Frequencies) => {
  if (a === "" || b === "") return 1
  const { near, differs } = SLIPS[part]
  if (a === b) return (1 - near - differs) / chance(part, a)
  const edits = Math.min(3, Math.floor(Math.min(a.length, b.length) / 4))
  if (near === 0 || !isWithinEdits(a, b, edits)) return differs
  return near / (Math.max(chance(part, a), chance(part, b)) * (part === "postcode" ? NEAR_POSTCODE_FACTOR : 1))
}

const placeOdds = (a: Place, b: Place, frequencies: Frequencies) => {
  const odds = (part: keyof Place) => oddsOf(part, a[part], b[part], frequencies)
  const asEntered = odds("street") * odds("building")
  const lines =
    asEntered > 1
      ? asEntered
      : Math.max(
          asEntered,
          oddsOf("street", a.street, b.building, frequencies) *
            oddsOf("street", a.building, b.street, frequencies) *
            SWAPPED_LINES
        )
  const [city, postcode] = [odds("city"), odds("postcode")]
  // A postcode goes far to imply its town, so when both agree the weaker counts by half.
  const overlap = Math.sqrt(Math.max(1, Math.min(city, postcode)))
  return (odds("number") * lines * city * postcode) / overlap
}

/** The address is one clue, however many parts it has: someone who moves changes them all at once. */
export const comparePlaces = (
  mine: ReadonlyArray<Place>,
  theirs: ReadonlyArray<Place>,
  frequencies: Frequencies
): Clue | undefined => {
  let best = 0
  for (const a of mine) for (const b of theirs) best = Math.max(best, placeOdds(a, b, frequencies))
  if (best === 0 || best === 1) return undefined
  return clue(best < 1 ? ADDRESS.differs : best < SAME_ADDRESS_ODDS ? ADDRESS.alike : ADDRESS.same, 1 / best)
}
