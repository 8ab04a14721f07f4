import * as Predicate from "effect/Predicate"
import pg from "pg"
import { StorageError } from "../../domain/errors.ts"

type Reasons = ReadonlyArray<readonly [RegExp, StorageError["reason"]]>

const BY_SERVERS_CODE: Reasons = [
  [/^(55P03|40P01)/, "locked"],
  [/^53100/, "full"],
  [/^XX00[12]/, "damaged"],
  [/^(28|3D000|42501)/, "denied"],
  [/^25006/, "unwritable"],
  [/^(26000|42P05)/, "pooled"],
  [/^P0002/, "replaced"],
  [/^(08|53300|57|25P03)/, "unreachable"]
]

/** Node's code, or the driver's words where there is none. */
const BY_CLIENTS_WORDS: Reasons = [
  [/CERT|^UNABLE_TO_VERIFY|^ERR_(SSL|TLS)|does not support SSL/, "untrusted"],
  [/^SASL/, "denied"]
]

const reasonIn = (reasons: Reasons, text: string) => reasons.find(([pattern]) => pattern.test(text))?.[1]

export const codeOf = (error: unknown) => (error instanceof pg.DatabaseError ? error.code : undefined)

export const isFailureOf = (error: unknown, reason: StorageError["reason"]) =>
  error instanceof StorageError && error.reason === reason

/** What is not the server's own answer is a failure to reach it. Its words are dropped, since they may hold the URL. */
export const explained = (error: unknown) => {
  const code = codeOf(error)
  const words = Predicate.hasProperty(error, "code") ? error.code : error instanceof Error && error.message
  const reason =
    code === undefined ? (reasonIn(BY_CLIENTS_WORDS, String(words)) ?? "unreachable") : reasonIn(BY_SERVERS_CODE, code)
  return reason === undefined ? error : new StorageError({ reason })
}
