import * as Effect from "effect/Effect"
import { MOST_PASSWORD_BYTES } from "../../../domain/access/account.ts"
import { onDemand } from "../../on-demand.ts"

const COST = 11

const bcrypt = onDemand(() => import("bcrypt"))

export class Passwords extends Effect.Service<Passwords>()("Passwords", {
  sync: () => {
    const hash = (password: string) =>
      Effect.flatMap(bcrypt, (library) => Effect.promise(() => library.hash(password, COST)))
    return {
      hash,
      /** It takes as long when there is no hash, so the time does not tell whether an account exists. */
      matches: (password: string, stored: string | undefined) =>
        stored === undefined || Buffer.byteLength(password) > MOST_PASSWORD_BYTES
          ? Effect.as(hash("no such password"), false)
          : Effect.flatMap(bcrypt, (library) => Effect.promise(() => library.compare(password, stored)))
    }
  }
}) {}
