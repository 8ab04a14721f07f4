import * as Effect from "effect/Effect"
import * as FiberMap from "effect/FiberMap"
import * as Layer from "effect/Layer"
import { LimitExceeded, NotFound } from "../../../domain/errors.ts"
import { ServerConfig } from "../config.ts"
import { makeListeners } from "../listeners.ts"
import { Grants } from "../oauth/grants.ts"
import { type CrmLayer, makeCrmPool } from "./crm-pool.ts"
import { Sessions } from "./sessions.ts"

const MOST_GUEST_CRMS = 1000

/** Each grant gets its own build of `guestCrm`, finalized on disconnect, when the grant ends, or at shutdown. */
export const guestSessions = (guestCrm: CrmLayer, most = MOST_GUEST_CRMS) =>
  Layer.scoped(
    Sessions,
    Effect.gen(function* () {
      const { forgetfulGrace } = yield* ServerConfig
      const grants = yield* Grants
      const destroyed = makeListeners<string>()
      const farewells = yield* FiberMap.make<string>()
      const runFarewell = yield* FiberMap.runtime(farewells)<never>()

      const admit = Effect.fnUntraced(function* (grantId: string, openCount: number) {
        if (!(yield* grants.isLive(grantId)))
          return yield* new NotFound({ message: "This forgetful CRM has ended. Connect again." })
        if (openCount < most) return guestCrm
        return yield* new LimitExceeded({
          message: `This server is at its limit of ${most} forgetful CRMs. Try again later.`
        })
      })
      const pool = yield* makeCrmPool((grantId, openCount) => Layer.unwrapEffect(admit(grantId, openCount)))

      const destroy = (crmId: string) =>
        pool
          .close(crmId)
          .pipe(
            Effect.zipRight(Effect.ignoreLogged(pool.copiesOf(crmId).drop)),
            Effect.zipRight(destroyed.tell(crmId)),
            Effect.uninterruptible
          )
      const connected = (crmId: string) => FiberMap.remove(farewells, crmId)
      yield* grants.onEnd((grantId) => Effect.zipRight(connected(grantId), destroy(grantId)))

      return {
        use: pool.use,
        connected,
        disconnected: (crmId) =>
          forgetfulGrace === 0
            ? destroy(crmId)
            : Effect.sync(() => void runFarewell(crmId, Effect.delay(destroy(crmId), forgetfulGrace * 1000))),
        onDestroy: destroyed.listen
      }
    })
  )
