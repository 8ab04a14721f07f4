import pg from "pg"
import { StorageError } from "../../domain/errors.ts"

const REASONS: ReadonlyArray<readonly [RegExp, StorageError["reason"]]> = [
  [/^(55P03|40P01)/, "locked"],
  [/^53100/, "full"],
  [/^XX00[12]/, "damaged"],
  [/^(28|3D000|42501)/, "denied"],
  [/^(08|53300|57|25P03)/, "unreachable"]
]

export const codeOf = (error: unknown) => (error instanceof pg.DatabaseError ? error.code : undefined)

/** What is not the server's own answer is a failure to reach it, and its words may hold the URL. */
export const explained = (error: unknown) => {
  const code = codeOf(error)
  const reason = code === undefined ? "unreachable" : REASONS.find(([pattern]) => pattern.test(code))?.[1]
  return reason === undefined ? error : new StorageError({ reason })
}
