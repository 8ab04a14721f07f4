import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import {
  type Account,
  checkAccount,
  checkPassword,
  type NewAccount,
  normaliseEmail
} from "../../../domain/access/account.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import { Conflict, InvalidInput, StorageError } from "../../../domain/errors.ts"
import { newId } from "../../../domain/schema/ids.ts"
import { SystemDatabase } from "../../database.ts"
import { makeTopic } from "../bus.ts"
import { Grants } from "../oauth/grants.ts"
import { RateLimits } from "../rate-limits.ts"
import { hashOf } from "../secrets.ts"
import { type Credentials, Devices } from "./devices.ts"
import { Passwords } from "./passwords.ts"
import { SignIns } from "./sign-ins.ts"

/** Where accounts' CRMs are kept. */
export class CrmFiles extends Context.Tag("CrmFiles")<
  CrmFiles,
  {
    readonly create: (account: Account) => Effect.Effect<void, StorageError>
    readonly erase: (accountId: string) => Effect.Effect<void, StorageError>
  }
>() {}

const wrongPassword = () => new InvalidInput({ message: "The email address or the password is wrong." })

const mayBeSaved = (cause: Cause.Cause<unknown>) => {
  const failure = Cause.squash(cause)
  return failure instanceof StorageError && failure.reason === "unconfirmed"
}

export class Accounts extends Effect.Service<Accounts>()("Accounts", {
  dependencies: [Devices.Default, Grants.Default, Passwords.Default, RateLimits.Default, SignIns.Default],
  scoped: Effect.gen(function* () {
    const { sql, all, lookUp, run, read, scrub, write } = yield* SystemDatabase
    const files = yield* CrmFiles
    const passwords = yield* Passwords
    const grants = yield* Grants
    const limits = yield* RateLimits
    const signIns = yield* SignIns
    const devices = yield* Devices
    const removed = yield* makeTopic("account removed", Schema.String)

    const columns = sql`id, name, email, timezone, created_at`
    const findByEmail = (email: string) =>
      lookUp(sql<Account>`SELECT ${columns} FROM accounts WHERE email = ${normaliseEmail(email)}`)

    const ensureFree = (email: string) =>
      Effect.filterOrFail(
        findByEmail(email),
        (found) => found === undefined,
        () => new Conflict({ message: "An account with that email address already exists." })
      )

    const hashed = (password: string) => Effect.flatMap(checkPassword(password), passwords.hash)

    const storedHash = (accountId = "") =>
      lookUp(sql<{ password_hash: string | null }>`SELECT password_hash FROM accounts WHERE id = ${accountId}`).pipe(
        Effect.map((row) => row?.password_hash ?? undefined)
      )

    /**
     * Runs `admit` if the password is right. An attempt counts before the password is checked, so that parallel guesses
     * cannot outrun the limit.
     */
    const signIn = Effect.fnUntraced(function* <A, E, R>(
      { email, password, ipAddress }: Credentials,
      admit: (account: Account) => Effect.Effect<A, E, R>
    ) {
      const account = yield* findByEmail(email)
      const stored = yield* storedHash(account?.id)
      // Guesses at an old password do not count against a new one, whichever process set it.
      const attempts = `${ipAddress} ${normaliseEmail(email).slice(0, 254)} ${hashOf(stored ?? "")}`
      yield* limits.take("signIn", attempts)
      if (!(yield* passwords.matches(password, stored)) || account === undefined) return yield* wrongPassword()
      yield* limits.reset("signIn", attempts)
      // The check is slow. A password that was changed meanwhile must not leave a pass behind that it never ended.
      const isUnchanged = Effect.filterOrFail(storedHash(account.id), (hash) => hash === stored, wrongPassword)
      return yield* write(Effect.zipRight(isUnchanged, admit(account)))
    })

    const confirmPassword = (account: Account, password: string, ipAddress: string) =>
      Effect.catchTag(
        signIn({ email: account.email, password, ipAddress }, Effect.succeed),
        "InvalidInput",
        () => new InvalidInput({ message: "That is not your current password." })
      )

    /** Whoever knew the old password may have signed in or connected an app or a device with it, so every pass ends. */
    const setPassword = Effect.fnUntraced(function* (id: string, password: string) {
      const update = sql`UPDATE accounts SET password_hash = ${yield* hashed(password)} WHERE id = ${id}`
      yield* grants.endAllOf(
        id,
        Effect.all([run(update), signIns.endAllOf(id), devices.revokeAllOf(id)], { discard: true })
      )
    })

    return {
      findByEmail,
      find: (id: string) => lookUp(sql<Account>`SELECT ${columns} FROM accounts WHERE id = ${id}`),
      list: read(all(sql<Account>`SELECT ${columns} FROM accounts ORDER BY email`)),

      create: Effect.fnUntraced(function* (input: NewAccount) {
        const fields = yield* checkAccount(input)
        const password_hash = input.password === undefined ? null : yield* hashed(input.password)
        yield* ensureFree(fields.email)
        const now = yield* Clock.currentTimeMillis
        const account: Account = { id: newId(now), ...fields, created_at: instantOf(now) }
        const insert = run(sql`INSERT INTO accounts ${sql.insert({ ...account, password_hash })}`)
        // The CRM comes first, so that an account without one always means lost data.
        yield* files.create(account).pipe(
          Effect.zipRight(write(Effect.zipRight(ensureFree(account.email), insert))),
          Effect.onError((cause) => (mayBeSaved(cause) ? Effect.void : Effect.ignore(files.erase(account.id)))),
          Effect.uninterruptible
        )
        yield* Effect.logInfo("account created").pipe(Effect.annotateLogs({ account: account.id }))
        return account
      }),

      signIn,
      /** For a step that whoever merely holds a signed-in browser must not take. */
      confirmPassword,
      setPassword,

      changePassword: Effect.fnUntraced(function* (account: Account, current: string, next: string, ipAddress: string) {
        yield* confirmPassword(account, current, ipAddress)
        yield* setPassword(account.id, next)
      }),

      /** The listener gets the account's id, and must let go of its CRM. */
      onRemove: removed.listen,

      remove: Effect.fnUntraced(function* (id: string) {
        yield* grants.endAllOf(id, Effect.zipRight(run(sql`DELETE FROM accounts WHERE id = ${id}`), scrub))
        yield* removed.tell(id)
        yield* files.erase(id)
        yield* Effect.logInfo("account deleted").pipe(Effect.annotateLogs({ account: id }))
      }, Effect.uninterruptible)
    }
  })
}) {}
