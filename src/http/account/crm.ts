import * as Effect from "effect/Effect"
import type { Account } from "../../domain/access/account.ts"
import { Forbidden } from "../../domain/errors.ts"
import { Author } from "../../services/crm/history/author.ts"
import { Transactions } from "../../services/crm/store/transactions.ts"
import { ServerConfig } from "../../services/system/config.ts"
import { Sessions } from "../../services/system/sessions/sessions.ts"

export const READ_ONLY = "This server is read-only, so nothing in your CRM can be changed."

const ACCOUNT_PAGE = { id: "account", name: "The account page" }

export const ensureWritable = Effect.flatMap(ServerConfig, ({ readOnly }) =>
  readOnly ? new Forbidden({ message: READ_ONLY }) : Effect.void
)

export const inCrm = <A, E, R>(account: Account, work: Effect.Effect<A, E, R>) =>
  Effect.flatMap(Sessions, (sessions) => sessions.use(account.id, Effect.provideService(work, Author, ACCOUNT_PAGE)))

export const readCrm = <A, E, R>(account: Account, work: Effect.Effect<A, E, R>) =>
  inCrm(
    account,
    Effect.flatMap(Transactions, ({ read }) => read(work))
  )

export const writeCrm = <A, E, R>(account: Account, work: Effect.Effect<A, E, R>) =>
  Effect.zipRight(
    ensureWritable,
    inCrm(
      account,
      Effect.flatMap(Transactions, ({ write }) => write(work))
    )
  )
