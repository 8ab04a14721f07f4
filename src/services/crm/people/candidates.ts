import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { Candidate } from "../../../domain/errors.ts"
import { isPhrase, tellingWordsOf } from "../../../domain/identity/phrases.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import { spokenType } from "../../../domain/records/relationship.ts"
import { looseWords } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"
import { ListSearch } from "../search/list-search.ts"
import { NearNames } from "../search/near-names.ts"
import { storeOf } from "../store/store.ts"

const MOST_CANDIDATES = 20
const MOST_TIES = 2
const MOST_NEAR_MISSES = 5
/** Each is a search of its own. */
const MOST_WORDS_LEFT_OUT = 4

/** Someone to offer, with why, where their name does not show it. */
export interface Offer {
  readonly id: string
  readonly doubt?: string | undefined
}

/** The people to offer when words do not settle who is meant. */
export const candidateFinder = Effect.gen(function* () {
  const { sql, all, first } = yield* CrmDatabase
  const nearNames = yield* NearNames
  const search = yield* ListSearch
  const contacts = yield* storeOf(Contact)

  /** People tell two Toms apart by whose they are. */
  const tiesOf = (id: string) =>
    Effect.map(
      all(sql<{ type: string; label: string | null; name: string }>`
        SELECT r.relationship_type AS type, r.label, other.name FROM relationships r
        JOIN contacts other ON other.id = r.related_contact_id
        WHERE r.contact_id = ${id} AND r.deleted_at IS NULL AND other.deleted_at IS NULL
          AND r.relationship_type NOT IN ('custom', 'in_love_with')
        ORDER BY other.is_me DESC, r.id LIMIT ${MOST_TIES}`),
      (ties) => ties.map(({ type, label, name }) => `${label ?? spokenType(type)} of ${name}`)
    )

  const describe = Effect.fnUntraced(function* ({ id, doubt }: Offer) {
    const clues = yield* first(sql<{ method: string | null; city: string | null }>`SELECT
      (SELECT value FROM contact_methods WHERE contact_id = ${id} AND deleted_at IS NULL ORDER BY id LIMIT 1) AS method,
      (SELECT city FROM addresses WHERE contact_id = ${id} AND deleted_at IS NULL ORDER BY id LIMIT 1) AS city`)
    const ties = yield* tiesOf(id)
    return Arr.fromNullable(yield* contacts.table.find(id)).map((contact): Candidate => {
      const { nickname, job_title, company, birthday, status, deleted_at, created_at } = contact
      const known = [nickname, job_title, company, clues?.city, clues?.method, birthday && `born ${birthday}`]
      const state = [status !== "active" && status, deleted_at && "deleted", `added ${created_at.slice(0, 10)}`]
      const card = [...known, ...ties, ...state].filter(Boolean).join(", ")
      return { id, name: nameOf(contact), detail: doubt === undefined ? card : `${doubt}; ${card}` }
    })
  })

  const withAll = (words: ReadonlyArray<string>) =>
    Effect.map(
      search.contacts(contacts, { query: words.join(" ") }, { where: ["r.is_me = 0"] }, { per_page: MOST_NEAR_MISSES }),
      ({ data }) => data.map(({ id, snippet }): Offer => ({ id, doubt: `found in: ${snippet}` }))
    )

  const withAllButOne = (words: ReadonlyArray<string>) =>
    words.length < 2 || words.length > MOST_WORDS_LEFT_OUT
      ? Effect.succeed([])
      : Effect.map(
          Effect.forEach(words, (_, at) => withAll(words.toSpliced(at, 1))),
          (lists) => lists.sort((a, b) => a.length - b.length).flat()
        )

  const namedLike = (words: string, areDeleted: boolean) =>
    Effect.map(nearNames.contacts(words, areDeleted), (ids) =>
      ids.slice(0, MOST_NEAR_MISSES).map((id): Offer => ({ id }))
    )

  const liveNear = Effect.fnUntraced(function* (words: string) {
    const telling = tellingWordsOf(words)
    const near = yield* namedLike(words, false)
    const isJustAName = near.length > 0 && telling.length === looseWords(words).length
    if (isJustAName || !isPhrase(words)) return near
    const found = [...(yield* withAll(telling)), ...near]
    return found.length > 0 ? found : yield* withAllButOne(telling)
  })

  return {
    describe: (offers: ReadonlyArray<Offer>) =>
      Effect.map(Effect.forEach(offers.slice(0, MOST_CANDIDATES), describe), Arr.flatten),

    /** Those with a name like the words, and those whose records have them. */
    near: Effect.fnUntraced(function* (words: string, among: "live" | "deleted" | "all") {
      const deleted = among === "live" ? [] : yield* namedLike(words, true)
      const live = among === "deleted" ? [] : yield* liveNear(words)
      return Arr.dedupeWith([...deleted, ...live], (a, b) => a.id === b.id).slice(0, MOST_NEAR_MISSES)
    })
  }
})
