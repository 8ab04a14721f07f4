import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { Account } from "../../../domain/access/account.ts"
import { NotFound } from "../../../domain/errors.ts"
import { Reach } from "../../crm/reports/reach.ts"
import { CurrentPass, LOCAL_PASS } from "../../pass.ts"
import { everyMinute } from "../../recurring.ts"
import { Accounts } from "../accounts/accounts.ts"
import { makeSchedule } from "../delivery/schedule.ts"
import { type CrmLayer, makeCrmPool } from "./crm-pool.ts"
import { Sessions } from "./sessions.ts"

const IDLE_MILLIS = 5 * 60_000

/** Opens an account's CRM when it is asked for, and closes it when it has been idle for a while. */
export const accountSessions = (crmOf: (account: Account) => CrmLayer) =>
  Layer.scoped(
    Sessions,
    Effect.gen(function* () {
      const accounts = yield* Accounts
      const { reachOf } = yield* makeSchedule
      const existing = (id: string) =>
        Effect.flatMap(accounts.find(id), (account) =>
          account ? Effect.succeed(account) : new NotFound({ message: "This account no longer exists." })
        )

      const pool = yield* makeCrmPool((id) =>
        Layer.merge(Layer.unwrapEffect(Effect.map(existing(id), crmOf)), Layer.succeed(Reach, reachOf(id)))
      )
      yield* accounts.onRemove(pool.close)
      yield* everyMinute(pool.closeIdle(IDLE_MILLIS))

      return {
        // Another process may have deleted the account while its CRM is open here. A pass would have ended with it.
        use: (crmId, work) =>
          Effect.flatMap(CurrentPass, (pass) =>
            pass === LOCAL_PASS ? Effect.zipRight(existing(crmId), pool.use(crmId, work)) : pool.use(crmId, work)
          ),
        connected: () => Effect.void,
        disconnected: () => Effect.void,
        onDestroy: accounts.onRemove
      }
    })
  )
