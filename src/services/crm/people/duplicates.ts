import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { type AddressRow, type PersonRow, profileOf } from "../../../domain/identity/duplicates/profile.ts"
import type { Duplicate } from "../../../domain/identity/duplicates/scan.ts"
import type { Method } from "../../../domain/identity/methods.ts"
import { NAME_PARTS } from "../../../domain/identity/names.ts"
import { readPhoneField } from "../../../domain/identity/phones.ts"
import { pairKey } from "../../../domain/records/distinct-pair.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { paginate, type Paging } from "../../../domain/schema/paging.ts"
import { phonePhrases, startingWith, termsOf } from "../../../domain/search/query.ts"
import { wordTokens } from "../../../domain/search/tokens.ts"
import { looseFold } from "../../../domain/text.ts"
import { giveWay, inChunks } from "../../chunks.ts"
import { CrmDatabase } from "../../database.ts"
import { onDemand } from "../../on-demand.ts"
import { Progress } from "../../progress.ts"
import { NearNames } from "../search/near-names.ts"
import { TextIndex } from "../search/text-index.ts"

/** For each way in which a new contact may be found again. */
const MOST_COMPARED = 20
const MOST_MENTIONED = 5
const MOST_PHONES = 3

interface Owned {
  readonly contact_id: ContactId
}

interface Newcomer {
  readonly id: ContactId
  readonly name: string
  readonly first_name: string
  readonly maiden_name?: string
  readonly email?: string
  readonly phone?: string
}

const linkage = onDemand(() => import("../../../domain/identity/duplicates/scan.ts"))

const evidenceOf = ({ score, reason }: Duplicate) => ({ score: Math.round(score * 100) / 100, reason })

/** Finds contacts that are one person. It only ever suggests: merging is the user's decision. */
export class Duplicates extends Effect.Service<Duplicates>()("Duplicates", {
  effect: Effect.gen(function* () {
    const { sql, all, revision } = yield* CrmDatabase
    const { matching, withEntries } = yield* TextIndex
    const nearNames = yield* NearNames

    const profilesOf = Effect.fnUntraced(function* (ids: ReadonlyArray<string>) {
      const detailsIn = <Row>(table: string, columns: string) =>
        Effect.map(
          all(sql<Row & Owned>`SELECT contact_id, ${sql.literal(columns)} FROM ${sql(table)}
            WHERE contact_id IN ${sql.in(ids)} AND deleted_at IS NULL`),
          Arr.groupBy((row): string => row.contact_id)
        )
      const methods = yield* detailsIn<Method>("contact_methods", "type, value")
      const addresses = yield* detailsIn<AddressRow>("addresses", "street_line_1, street_line_2, city, postal_code")
      const people = yield* all(sql<PersonRow>`
        SELECT id, name, ${sql.literal(NAME_PARTS.join(", "))}, birthday, company, gender
        FROM contacts WHERE id IN ${sql.in(ids)}`)
      return people.map((person) => profileOf(person, methods[person.id], addresses[person.id]))
    })

    const scanAll = Effect.gen(function* () {
      const { report } = yield* Progress
      const everyone = yield* all(sql<{ id: string }>`SELECT id FROM contacts WHERE deleted_at IS NULL`)
      const work = (yield* linkage).scan(
        (yield* inChunks(
          everyone.map(({ id }) => id),
          profilesOf
        )).flat()
      )
      let step = work.next()
      for (let percent = 0; !step.done; step = work.next()) {
        if (step.value * 100 >= percent + 1)
          yield* report({ progress: (percent = Math.floor(step.value * 100)), total: 100 })
        yield* giveWay
      }
      yield* report({ progress: 100, total: 100 })

      // Whoever records a relationship between two contacts knows that they are two people.
      const known = yield* all(sql<{ one: string; other: string }>`
        SELECT contact_id AS one, related_contact_id AS other FROM relationships WHERE deleted_at IS NULL
        UNION ALL SELECT contact_id, other_contact_id FROM distinct_pairs WHERE deleted_at IS NULL`)
      const twoPeople = new Set(known.map(({ one, other }) => pairKey(one, other)))
      return step.value
        .filter(({ a, b }) => !twoPeople.has(pairKey(a.id, b.id)))
        .map((pair) => ({
          contact_id_1: pair.a.id,
          contact_name_1: pair.a.name,
          contact_id_2: pair.b.id,
          contact_name_2: pair.b.name,
          ...evidenceOf(pair)
        }))
    })

    let lastScan: { readonly revision: string; readonly pairs: Effect.Effect.Success<typeof scanAll> } | undefined

    /** The searches that would find someone again: by name, by email address or by phone. */
    const searchesFor = Effect.fnUntraced(function* (contact: Newcomer, withNearNames: boolean) {
      const { email, phone = "" } = contact
      const names = [contact.name, ...(contact.maiden_name ? [`${contact.first_name} ${contact.maiden_name}`] : [])]
      const typed = names.map((name) => termsOf(name).map((term) => ({ ...term, phrases: term.phrases.slice(0, 1) })))
      const near = withNearNames ? yield* Effect.forEach(typed, nearNames.widen) : []
      const reach = [
        ...(email === undefined ? [] : [startingWith(...wordTokens(looseFold(email)))]),
        ...readPhoneField(phone).phones.slice(0, MOST_PHONES).flatMap(phonePhrases)
      ]
      return [
        ...[...typed, ...near].flatMap((terms) => (terms?.length ? [matching(terms, "names")] : [])),
        ...(reach.length === 0 ? [] : [matching([{ phrases: reach }], "contacts")])
      ]
    })

    const noting = (withNearNames: boolean) =>
      Effect.fnUntraced(function* <Contact extends Newcomer>(contact: Contact) {
        const found = yield* Effect.forEach(yield* searchesFor(contact, withNearNames), (matches) =>
          all(sql<{ id: string }>`
            SELECT d.id FROM ${matches} ${withEntries}
            WHERE d.state = 'live' AND d.id <> ${contact.id} ORDER BY m.number LIMIT ${MOST_COMPARED}`)
        )
        const ids = found.flat().map(({ id }) => id)
        if (ids.length === 0) return contact
        const profiles = yield* profilesOf([contact.id, ...new Set(ids)])
        const possible_duplicates = (yield* linkage)
          .resembling(contact.id, profiles)
          .slice(0, MOST_MENTIONED)
          .map((pair) => ({ id: pair.b.id, name: pair.b.name, ...evidenceOf(pair) }))
        return possible_duplicates.length === 0 ? contact : { ...contact, possible_duplicates }
      })

    return {
      list: Effect.fnUntraced(function* (paging: Paging) {
        const now = yield* revision
        if (lastScan?.revision !== now) lastScan = { revision: now, pairs: yield* scanAll }
        return paginate(lastScan.pairs, paging)
      }),

      /** A contact just created, with those that it may repeat. */
      noting: noting(true),
      /** The same for many. It leaves out the search for near names, which is most of the cost. */
      notingEach: <Contact extends Newcomer>(contacts: ReadonlyArray<Contact>) =>
        Effect.forEach(contacts, (contact) => noting(false)(contact))
    }
  })
}) {}
