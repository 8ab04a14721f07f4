import * as Effect from "effect/Effect"
import { MOST_PASSWORD_BYTES } from "../../../domain/access/account.ts"
import { onDemand } from "../../on-demand.ts"

const COST = 11

const bcrypt = onDemand(() => import("bcrypt"))

/** One keyboard sends "é" as a letter, and another as "e" and an accent. */
const spellingsOf = (password: string) => new Set([password, password.normalize("NFC"), password.normalize("NFD")])

export class Passwords extends Effect.Service<Passwords>()("Passwords", {
  sync: () => {
    const hash = (password: string) =>
      Effect.flatMap(bcrypt, (library) => Effect.promise(() => library.hash(password, COST)))
    /** It takes as long when there is no hash, so the time does not tell whether an account exists. */
    const isExactly = (password: string, stored: string | undefined) =>
      stored === undefined || Buffer.byteLength(password) > MOST_PASSWORD_BYTES
        ? Effect.as(hash("no such password"), false)
        : Effect.flatMap(bcrypt, (library) => Effect.promise(() => library.compare(password, stored)))
    return {
      hash,
      matches: (password: string, stored: string | undefined) =>
        Effect.exists(spellingsOf(password), (spelling) => isExactly(spelling, stored))
    }
  }
}) {}
