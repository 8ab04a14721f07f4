import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { ContactMethod } from "../../../domain/records/contact-method.ts"
import { Contact } from "../../../domain/records/contact.ts"
import type { Book, Entry } from "../../../formats/book.ts"
import { giveWay, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { tableOf } from "../store/table.ts"
import { bucketOf, isPersonal, isSameMethod, isStandIn, type Method, namesFit } from "./sameness.ts"

const PAGE_SIZE = 2000
/** More people than this share a switchboard, not an identity. */
const MOST_SHARERS = 50

interface HeldMethod extends Method {
  readonly id: string
  readonly contact_id: string
}

/** The live contacts' methods that fall in these buckets. */
const methodsIn = Effect.fnUntraced(function* (buckets: ReadonlySet<string>) {
  const { sql, all } = yield* CrmDatabase
  const held = new Map<string, Array<HeldMethod>>()
  for (let after = buckets.size > 0 ? "" : undefined; after !== undefined; yield* giveWay) {
    const page: ReadonlyArray<HeldMethod> = yield* all(sql<HeldMethod>`
      SELECT m.id, m.contact_id, m.type, m.value FROM contact_methods m JOIN contacts c ON c.id = m.contact_id
      WHERE m.id > ${after} AND m.deleted_at IS NULL AND c.deleted_at IS NULL ORDER BY m.id LIMIT ${PAGE_SIZE}`)
    for (const method of page) {
      const bucket = bucketOf(method)
      if (buckets.has(bucket)) held.set(bucket, [...(held.get(bucket) ?? []).slice(0, MOST_SHARERS), method])
    }
    after = page[PAGE_SIZE - 1]?.id
  }
  return held
})

/**
 * Finds the contact who has an entry's email, phone or profile and a name that fits. No contact is given to two
 * entries, or to any when their id is in `claimed`.
 */
export const matchByMethods = Effect.fnUntraced(function* (
  book: Book,
  entries: ReadonlyArray<Entry>,
  claimed: ReadonlySet<string>
) {
  const table = yield* tableOf(Contact)
  if ((yield* table.select({ limit: 1 })).length === 0) return new Map<Entry, Contact>()
  const offered = new Map<unknown, Array<Method>>(entries.map(({ ref }) => [ref, []]))
  const buckets = new Set<string>()
  yield* inChunks(book.entriesOf(ContactMethod), (chunk) =>
    Effect.sync(() => {
      for (const { contact_id, type, value, deleted_at } of chunk.map(({ values }) => values)) {
        if (typeof type !== "string" || typeof value !== "string" || deleted_at || !isPersonal({ type, value }))
          continue
        if (offered.get(contact_id)?.push({ type, value })) buckets.add(bucketOf({ type, value }))
      }
    })
  )
  const held = yield* methodsIn(buckets)
  const holders = yield* table.findAll(new Set([...held.values()].flat().map(({ contact_id }) => contact_id)))
  const free = new Map<string, Contact>(
    holders.filter(({ id }) => !claimed.has(id)).map((contact) => [contact.id, contact])
  )

  const matches = new Map<Entry, Contact>()
  const match = (entry: Entry) => {
    const shared = (offered.get(entry.ref) ?? []).flatMap(
      (method) => held.get(bucketOf(method))?.filter((other) => isSameMethod(method, other)) ?? []
    )
    const fitting = shared.filter(({ contact_id, type }) => {
      const contact = free.get(contact_id)
      // Without a name, an email address is proof enough, but a phone may be a household's.
      return (
        contact &&
        (namesFit(entry.values, contact) || (type !== "phone" && (isStandIn(entry.values) || isStandIn(contact))))
      )
    })
    const [best] = Object.values(Arr.groupBy(fitting, ({ contact_id }) => contact_id)).sort(
      (a, b) => b.length - a.length
    )
    const contact = best && free.get(best[0].contact_id)
    if (contact === undefined) return
    matches.set(entry, contact)
    free.delete(contact.id)
  }
  if (free.size > 0) yield* inChunks(entries, (chunk) => Effect.sync(() => chunk.forEach(match)))
  return matches
})
