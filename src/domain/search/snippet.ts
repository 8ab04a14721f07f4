import { isFoundIn, type Term } from "./query.ts"
import { tokensOf } from "./tokens.ts"

/** Leaves room under 300 characters for the marks of omission. */
const MOST_CHARACTERS = 240
const PIECE = /.{1,40}(?: |$)|.{1,40}/gu

interface Sighting {
  readonly pieces: ReadonlyArray<number>
  readonly terms: ReadonlyArray<Term>
}

/** Where the terms are: in one piece, or else across two, as a phone number may be. It stops at a place with all. */
const sightingsIn = (pieces: ReadonlyArray<string>, terms: ReadonlyArray<Term>) => {
  const look = (...places: Array<number>): Sighting => {
    const tokens = tokensOf(places.map((place) => pieces[place]).join(""))
    return { pieces: places, terms: terms.filter((term) => isFoundIn(tokens, term)) }
  }
  const sightings: Array<Sighting> = []
  for (let place = 0; place < pieces.length && sightings.at(-1)?.terms.length !== terms.length; place++) {
    const pair = look(place, place + 1)
    if (pair.terms.length === 0) continue
    sightings.push([look(place), look(place + 1)].find((one) => one.terms.length === pair.terms.length) ?? pair)
  }
  return sightings
}

/** The parts of `text` that hold the terms, in the user's own spelling, with as much around them as fits. */
export const snippetOf = (text: string, terms: ReadonlyArray<Term>): string => {
  const line = text.replace(/\s+/g, " ").trim()
  if (line.length <= MOST_CHARACTERS) return line
  const pieces = line.match(PIECE) ?? []
  const shown = new Set<number>()
  let room = MOST_CHARACTERS
  const show = (places: ReadonlyArray<number>) => {
    const fresh = places.filter((place) => pieces[place] !== undefined && !shown.has(place))
    const length = fresh.map((place) => pieces[place]).join("").length
    if (length > room) return
    room -= length
    for (const place of fresh) shown.add(place)
  }

  const unseen = new Set(terms)
  for (const sighting of sightingsIn(pieces, terms).sort((a, b) => b.terms.length - a.terms.length)) {
    if (sighting.terms.filter((term) => unseen.delete(term)).length > 0) show(sighting.pieces)
  }
  if (shown.size === 0) show([0])
  for (let known = 0; known < shown.size;) {
    known = shown.size
    for (const place of [...shown]) for (const neighbour of [place + 1, place - 1]) show([neighbour])
  }

  const kept = pieces.map((piece, place) =>
    shown.has(place) ? piece : place === 0 || shown.has(place - 1) ? "… " : ""
  )
  return kept.join("").trim()
}
