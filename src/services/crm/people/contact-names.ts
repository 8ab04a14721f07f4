import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { AmbiguousContact, type Candidate, NotFound, quote } from "../../../domain/errors.ts"
import { inEitherOrder, meansMe, nameKey } from "../../../domain/identity/naming.ts"
import { Contact, nameOf } from "../../../domain/records/contact.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { CrmDatabase } from "../../database.ts"
import { NearNames } from "../search/near-names.ts"
import { storeOf } from "../store/store.ts"
import { Owner } from "./owner.ts"

const MOST_CANDIDATES = 20
const MOST_NEAR_MISSES = 5
const UNNAMED_OWNER = "Me"
const ASK = "Ask the user whether they mean one of the candidates, and send that id."

export interface Naming {
  readonly words: string
  /** The argument that held the words, for errors to name. */
  readonly argument: string
  readonly among: "live" | "deleted" | "all"
  /** Whether `me` may make the user's own card. */
  readonly mayWrite: boolean
}

interface Match {
  readonly id: ContactId
  readonly created_at: string
  readonly deleted_at: string | null
  /** Lower is better. */
  readonly rank: number
}

/**
 * Whether the words meant someone who is now in the trash, while the one whom they fit best among the living was
 * already here. Deleting "Sam" must not hand his name to Sam Lee, but a Sam Lee who is added afterwards may have it.
 */
const isOutranked = (living: Match, matches: ReadonlyArray<Match>) =>
  matches.some(({ rank, deleted_at }) => rank < living.rank && deleted_at !== null && deleted_at >= living.created_at)

/** Finds the contact that an id, a name, an email address or `me` means. It never guesses. */
export class ContactNames extends Effect.Service<ContactNames>()("ContactNames", {
  effect: Effect.gen(function* () {
    const { sql, all, first } = yield* CrmDatabase
    const owner = yield* Owner
    const nearNames = yield* NearNames
    const contacts = yield* storeOf(Contact)

    const describe = Effect.fnUntraced(function* (id: string) {
      const clues = yield* first(sql<{ method: string | null; city: string | null }>`SELECT
        (SELECT value FROM contact_methods WHERE contact_id = ${id} AND deleted_at IS NULL ORDER BY id LIMIT 1) AS method,
        (SELECT city FROM addresses WHERE contact_id = ${id} AND deleted_at IS NULL ORDER BY id LIMIT 1) AS city`)
      return Arr.fromNullable(yield* contacts.table.find(id)).map((contact): Candidate => {
        const { nickname, job_title, company, birthday, status, deleted_at, created_at } = contact
        const known = [nickname, job_title, company, clues?.city, clues?.method, birthday && `born ${birthday}`]
        const state = [status !== "active" && status, deleted_at && "deleted", `added ${created_at.slice(0, 10)}`]
        return { id, name: nameOf(contact), detail: [...known, ...state].filter(Boolean).join(", ") }
      })
    })

    const candidates = (ids: ReadonlyArray<string>) =>
      Effect.map(Effect.forEach(ids.slice(0, MOST_CANDIDATES), describe), Arr.flatten)

    const me = Effect.fnUntraced(function* (mayWrite: boolean) {
      const found = yield* all(sql<Match>`SELECT id, created_at, deleted_at, 0 AS rank FROM contacts WHERE is_me = 1`)
      if (found.length > 0 || !mayWrite) return found
      const [first_name = UNNAMED_OWNER, ...rest] = owner.name.split(/\s+/).filter(Boolean)
      const { id, created_at } = yield* contacts.create({
        first_name,
        last_name: rest.join(" ") || undefined,
        is_me: true
      })
      return [{ id, created_at, deleted_at: null, rank: 0 }]
    })

    const matching = Effect.fnUntraced(function* ({ words, among, mayWrite }: Naming) {
      if (meansMe(words)) return yield* me(mayWrite && among === "live")
      const byId = yield* all(sql<Match>`
        SELECT id, created_at, deleted_at, 0 AS rank FROM contacts
        WHERE id = coalesce((SELECT contact_id FROM contact_aliases WHERE id = ${words}), ${words})`)
      if (byId.length > 0) return byId
      return yield* all(sql<Match>`
        SELECT c.id, c.created_at, c.deleted_at, min(k.rank) * 2 + CASE WHEN c.status = 'active' THEN 0 ELSE 1 END AS rank
        FROM contact_keys k JOIN contacts c ON c.id = k.contact_id
        WHERE k.key IN ${sql.in(inEitherOrder(words).map(nameKey))}
          AND NOT (k.key = 'me' AND c.is_me = 1 AND c.first_name = ${UNNAMED_OWNER})
        GROUP BY c.id, c.created_at, c.deleted_at, c.status, c.sort_name ORDER BY 4, c.sort_name, c.id`)
    })

    const nearMisses = Effect.fnUntraced(function* ({ words, among }: Naming) {
      const live = among === "deleted" ? [] : yield* nearNames.contacts(words, false)
      const deleted = among === "live" ? [] : yield* nearNames.contacts(words, true)
      return yield* candidates([...deleted, ...live].slice(0, MOST_NEAR_MISSES))
    })

    const notFound = Effect.fnUntraced(function* (naming: Naming, areOthersNamedSo: boolean) {
      const subject = `${naming.argument} ${quote(naming.words)}`
      const near = yield* nearMisses(naming)
      if (naming.among === "deleted") {
        const remedy = areOthersNamedSo
          ? "That contact is not deleted."
          : near.length > 0
            ? ASK
            : "contact_list with include_deleted shows them."
        return new NotFound({ message: `${subject} matches no deleted contact. ${remedy}`, candidates: near })
      }
      const remedy = areOthersNamedSo
        ? "A deleted contact does; contact_restore brings them back."
        : near.length > 0
          ? ASK
          : "Look for them with global_search, or add them with contact_create."
      return new NotFound({ message: `${subject} matches no contact. ${remedy}`, candidates: near })
    })

    return {
      candidates,

      resolve: Effect.fnUntraced(function* (naming: Naming) {
        const { words, argument, among } = naming
        const matches = yield* matching(naming)
        const eligible = matches.filter(
          ({ deleted_at }) => among === "all" || (deleted_at === null) === (among === "live")
        )
        // Everyone is looked among before erasing for good, and then no better fit outranks a doubt.
        const best = eligible.filter(({ rank }) => among === "all" || rank === eligible[0]?.rank).map(({ id }) => id)
        if (best[0] === undefined) return yield* yield* notFound(naming, matches.length > 0)
        if (among === "live" && eligible.every((one) => !best.includes(one.id) || isOutranked(one, matches))) {
          const message = `${argument} ${quote(words)} best fits a deleted contact; contact_restore brings them back. ${ASK}`
          return yield* new NotFound({ message, candidates: yield* candidates(best) })
        }
        if (best.length === 1) return best[0]
        const message = `${argument} ${quote(words)} fits ${best.length} contacts. Ask the user which, and send that id.`
        return yield* new AmbiguousContact({ message, words, argument, candidates: yield* candidates(best) })
      })
    }
  })
}) {}
