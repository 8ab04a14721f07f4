import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { onDemand } from "../../../services/on-demand.ts"
import { ServerConfig } from "../../../services/system/config.ts"
import { Dispatch } from "../../../services/system/delivery/dispatch.ts"
import { Postgres } from "../postgres.ts"

const queueModule = onDemand(() => import("./message-queue.ts"))

/** Attempts each message on whichever replica or worker has room. */
export const QueuedDispatch = Layer.effect(
  Dispatch,
  Effect.map(Effect.context<Postgres | ServerConfig>(), (context) => {
    const services = Context.pick(Postgres, ServerConfig)(context)
    return {
      open: (here) =>
        Effect.flatMap(queueModule, ({ openMessageQueue }) => Effect.provide(openMessageQueue(here), services))
    }
  })
)
