import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { onDemand } from "../services/on-demand.ts"
import { ServerConfig } from "../services/system/config.ts"
import { PersistentMode } from "./persistent.ts"

const hosting = onDemand(() => import("./hosted.ts"))

/** Accounts, wherever they are kept: in the database that has a URL, or else in the data folder. */
export const AccountsMode = Layer.unwrapEffect(
  Effect.flatMap(ServerConfig, ({ databaseUrl, databaseDirectUrl }): Effect.Effect<typeof PersistentMode> =>
    databaseUrl === undefined
      ? Effect.succeed(PersistentMode)
      : Effect.map(hosting, ({ hostedMode }) => hostedMode(databaseUrl, databaseDirectUrl))
  )
)
