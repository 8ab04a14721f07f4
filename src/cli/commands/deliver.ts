import * as Command from "@effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { counted } from "../../domain/text.ts"
import { DeliveryLayer } from "../../layers/delivery.ts"
import { Delivery } from "../../services/system/delivery/delivery.ts"
import { CommandFailed } from "../failures/failure.ts"
import { requireData } from "../failures/storage-failure.ts"
import { localAccountsLayer } from "../local.ts"
import { storage } from "../parsing/options.ts"
import { checkMail, linkBase, sendingFlags } from "../parsing/sending.ts"

export const deliverCommand = Command.make(
  "deliver",
  { ...storage, baseUrl: linkBase, ...sendingFlags },
  Effect.fnUntraced(function* (options) {
    yield* checkMail(options)
    yield* requireData(options)
    const { sent, failed } = yield* Effect.flatMap(Delivery, ({ sendNow }) => sendNow).pipe(
      Effect.provide(DeliveryLayer),
      Effect.provide(localAccountsLayer(options))
    )
    yield* Console.log(`Sent ${counted(sent, "message")}.`)
    if (failed > 0)
      return yield* new CommandFailed({ message: `${failed} could not be sent. See mob account channel list.` })
  })
).pipe(
  Command.withDescription(
    "Send the reminders that are due, and exit. A running mob serve or mob stdio does this by itself."
  )
)
