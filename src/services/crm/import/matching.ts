import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { methodIn } from "../../../domain/identity/details.ts"
import type { Method } from "../../../domain/identity/methods.ts"
import { NAME_PARTS } from "../../../domain/identity/names.ts"
import { areTwoPeople, certaintyOf, contactPointsOf, type Person, tieBetween } from "../../../domain/identity/person.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { type Book, type Entry, shortKey } from "../../../formats/book.ts"
import type { Values } from "../../../formats/fit.ts"
import { textIn } from "../../../formats/json/values.ts"
import { giveWay, inChunks, inChunksOffHeap } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"

const PAGE_SIZE = 2000
/** More people than this share a switchboard, not an identity. */
const MOST_SHARERS = 50

interface HeldMethod extends Method {
  readonly id: string
  readonly contact_id: string
}

export const personIn = (values: Values): Person =>
  Object.fromEntries(
    [...NAME_PARTS, "birthday", "gender", "deceased_date"].map((field) => [field, textIn(values[field])])
  )

const surestFirst = (a: { certainty: number }, b: { certainty: number }) => b.certainty - a.certainty

/** The live contacts' methods that have these contact points. */
const methodsIn = Effect.fnUntraced(function* (points: ReadonlySet<string>) {
  const { sql, all } = yield* CrmDatabase
  const held = new Map<string, Array<HeldMethod>>()
  for (let after = points.size > 0 ? "" : undefined; after !== undefined; yield* giveWay) {
    const page: ReadonlyArray<HeldMethod> = yield* all(sql<HeldMethod>`
      SELECT m.id, m.contact_id, m.type, m.value, coalesce(m.label, '') AS label
      FROM contact_methods m JOIN contacts c ON c.id = m.contact_id
      WHERE m.id > ${after} AND m.deleted_at IS NULL AND c.deleted_at IS NULL ORDER BY m.id LIMIT ${PAGE_SIZE}`)
    for (const method of page) {
      for (const point of contactPointsOf(method)) {
        if (points.has(shortKey(point))) held.set(point, [...(held.get(point) ?? []).slice(0, MOST_SHARERS), method])
      }
    }
    after = page[PAGE_SIZE - 1]?.id
  }
  return held
})

/**
 * Finds the contact who has an entry's email, phone or profile and is surely that person, and gives their ids by
 * ref. No contact is given to two entries, or to any when their id is in `claimed`.
 */
export const matchByMethods = Effect.fnUntraced(function* (
  book: Book,
  isStranger: (ref: string) => boolean,
  claimed: ReadonlySet<string>
) {
  const matches = new Map<string, string>()
  if ((yield* (yield* tableOf(ContactMethod)).select({ limit: 1 })).length === 0) return matches
  const eachOffered = (visit: (ref: string, method: Method) => void) =>
    inChunksOffHeap(book.listOf(ContactMethod), (entries) =>
      Effect.sync(() => {
        for (const { values } of entries) {
          const ref = textIn(values.contact_id)
          if (ref !== undefined && !values.deleted_at && isStranger(ref)) visit(ref, methodIn(values))
        }
      })
    )

  const points = new Set<string>()
  yield* eachOffered((_, method) => contactPointsOf(method).forEach((point) => points.add(shortKey(point))))
  const held = yield* methodsIn(points)
  points.clear()
  const table = yield* tableOf(Contact)
  const free = new Map<string, Person>()
  yield* inChunks(held.values(), (lists) => {
    const ids = lists.flat().flatMap(({ contact_id: id }) => (claimed.has(id) || free.has(id) ? [] : id))
    return Effect.map(
      table.findAll(new Set(ids)),
      Arr.forEach((contact) => free.set(contact.id, personIn(contact)))
    )
  })
  if (free.size === 0) return matches

  const offered = new Map<string, Array<Method>>()
  yield* eachOffered((ref, method) => {
    if (contactPointsOf(method).some((point) => held.has(point)) && !offered.get(ref)?.push(method))
      offered.set(ref, [method])
  })

  const claimOf = ({ ref, values }: Entry) => {
    const shared = ((!values.deleted_at && offered.get(ref)) || []).flatMap((method) =>
      contactPointsOf(method)
        .flatMap((point) => held.get(point) ?? [])
        .map((other) => ({ contact_id: other.contact_id, tie: tieBetween(method, other) }))
    )
    const person = personIn(values)
    const [best, ...rivals] = Object.entries(Arr.groupBy(shared, ({ contact_id }) => contact_id))
      .flatMap(([id, methods]) => {
        const contact = free.get(id)
        const ties = methods.flatMap(({ tie }) => tie ?? [])
        return contact ? [{ ref, id, contact, certainty: certaintyOf(person, contact, ties) }] : []
      })
      .sort(surestFirst)
    if (best === undefined || best.certainty === 0) return []
    // "J. Vance" fits John as well as Jane. Two cards of John's leave no such doubt.
    const isInDoubt = rivals.some(
      ({ contact, certainty }) => certainty === best.certainty && areTwoPeople(contact, best.contact)
    )
    return isInDoubt ? [] : [best]
  }

  const claims: ReturnType<typeof claimOf> = []
  yield* inChunksOffHeap(book.listOf(Contact), (entries) => Effect.sync(() => claims.push(...entries.flatMap(claimOf))))
  for (const { ref, id } of claims.sort(surestFirst)) if (free.delete(id)) matches.set(ref, id)
  return matches
})
