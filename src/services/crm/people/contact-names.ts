import * as Effect from "effect/Effect"
import { AmbiguousContact, NotFound, quote } from "../../../domain/errors.ts"
import { meansMe } from "../../../domain/identity/naming.ts"
import { Contact } from "../../../domain/records/contact.ts"
import { storeOf } from "../store/store.ts"
import { candidateFinder, type Offer } from "./candidates.ts"
import { type Match, nameMatcher, UNNAMED_OWNER } from "./name-matches.ts"
import { newcomersFirst } from "./newcomers.ts"
import { Owner } from "./owner.ts"
import { isSure, phraseMatcher } from "./phrase-matches.ts"

const ASK = "Ask the user whether they mean one of the candidates, and send that id."

export interface Naming {
  readonly words: string
  /** The argument that held the words, for errors to name. */
  readonly argument: string
  readonly among: "live" | "deleted" | "all"
  /** Whether `me` may make the user's own card. */
  readonly mayWrite: boolean
}

/**
 * Whether the words meant someone who is now in the trash, while the one whom they fit best among the living was
 * already here. Deleting "Sam" must not hand his name to Sam Lee, but a Sam Lee who is added afterwards may have it.
 */
const isOutranked = (living: Match, matches: ReadonlyArray<Match>) =>
  matches.some(({ rank, deleted_at }) => rank < living.rank && deleted_at !== null && deleted_at >= living.created_at)

const isAmong = ({ among }: Naming, isDeleted: boolean) => among === "all" || isDeleted === (among === "deleted")

/** Finds the contact that an id, a name, an email address, `me`, a relation or a description means. It never guesses. */
export class ContactNames extends Effect.Service<ContactNames>()("ContactNames", {
  effect: Effect.gen(function* () {
    const owner = yield* Owner
    const contacts = yield* storeOf(Contact)
    const matchingName = yield* nameMatcher
    const matchingPhrase = yield* phraseMatcher
    const { describe, near } = yield* candidateFinder

    const createOwnCard = Effect.suspend(() => {
      const [first_name = UNNAMED_OWNER, ...rest] = owner.name.split(/\s+/).filter(Boolean)
      return contacts.create({ first_name, last_name: rest.join(" ") || undefined, is_me: true })
    })

    const notFound = Effect.fnUntraced(function* (
      naming: Naming,
      doOthersFit: boolean,
      doubts: ReadonlyArray<Offer> = []
    ) {
      const subject = `${naming.argument} ${quote(naming.words)}`
      const candidates = yield* describe(doubts.length > 0 ? doubts : yield* near(naming.words, naming.among))
      const [nobody, elsewhere, otherwise] =
        naming.among === "deleted"
          ? ["no deleted contact", "That contact is not deleted.", "contact_list with include_deleted shows them."]
          : [
              "no contact",
              "A deleted contact does; contact_restore brings them back.",
              "Look for them with global_search, or add them with contact_create."
            ]
      const remedy = doOthersFit ? elsewhere : candidates.length > 0 ? ASK : otherwise
      return yield* new NotFound({ message: `${subject} matches ${nobody}. ${remedy}`, candidates })
    })

    const ambiguous = Effect.fnUntraced(function* ({ words, argument }: Naming, fits: ReadonlyArray<Offer>) {
      const message = `${argument} ${quote(words)} fits ${fits.length} contacts. Ask the user which, and send that id.`
      return yield* new AmbiguousContact({ message, words, argument, candidates: yield* describe(fits) })
    })

    const byName = Effect.fnUntraced(function* (naming: Naming, matches: ReadonlyArray<Match>) {
      const { words, argument, among } = naming
      const eligible = matches.filter(({ deleted_at }) => isAmong(naming, deleted_at !== null))
      // Everyone is looked among before erasing for good, and then no better fit outranks a doubt.
      const best = eligible.filter(({ rank }) => among === "all" || rank === eligible[0]?.rank)
      if (best[0] === undefined) return yield* notFound(naming, true)
      if (among === "live" && best.every((one) => isOutranked(one, matches))) {
        const message = `${argument} ${quote(words)} best fits a deleted contact; contact_restore brings them back. ${ASK}`
        return yield* new NotFound({ message, candidates: yield* describe(best) })
      }
      return best.length === 1 ? best[0].id : yield* ambiguous(naming, best)
    })

    const byPhrase = Effect.fnUntraced(function* (naming: Naming) {
      const findings = yield* matchingPhrase(naming.words)
      const eligible = findings.filter(({ isDeleted }) => isAmong(naming, isDeleted))
      const fits = eligible.filter(isSure)
      if (fits[0] === undefined) return yield* notFound(naming, findings.some(isSure), eligible)
      return fits.length === 1 ? fits[0].id : yield* ambiguous(naming, fits)
    })

    return {
      candidates: (ids: ReadonlyArray<string>) => describe(ids.map((id) => ({ id }))),

      resolve: Effect.fnUntraced(function* (naming: Naming) {
        const matches = yield* matchingName(naming.words)
        if (matches.length > 0) return yield* byName(naming, yield* newcomersFirst(matches))
        if (meansMe(naming.words) && naming.mayWrite && naming.among === "live") return (yield* createOwnCard).id
        return yield* byPhrase(naming)
      })
    }
  })
}) {}
