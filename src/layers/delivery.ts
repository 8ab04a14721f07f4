import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { onDemand } from "../services/on-demand.ts"
import { PasswordResets } from "../services/system/accounts/password-resets.ts"
import { ServerConfig } from "../services/system/config.ts"
import { Channels } from "../services/system/delivery/channels.ts"
import { Courier } from "../services/system/delivery/courier.ts"
import { Delivery } from "../services/system/delivery/delivery.ts"
import { Links } from "../services/system/delivery/links.ts"
import {
  DesktopSender,
  EmailSender,
  NtfySender,
  type Sender,
  type SendFailed,
  WebhookSender
} from "../services/system/delivery/senders.ts"

interface Way {
  readonly send: (...what: Parameters<Sender["send"]>) => Effect.Effect<void, SendFailed, ServerConfig>
}

const loadedOnDemand = <Id>(tag: Context.Tag<Id, Sender>, load: () => Promise<Way>) => {
  const way = onDemand(load)
  return Layer.effect(
    tag,
    Effect.map(ServerConfig, (config): Sender => ({
      send: (to, message) =>
        Effect.flatMap(way, ({ send }) => Effect.provideService(send(to, message), ServerConfig, config))
    }))
  )
}

const RealSenders = Layer.mergeAll(
  loadedOnDemand(EmailSender, () => import("../services/system/delivery/ways/email.ts")),
  loadedOnDemand(NtfySender, () => import("../services/system/delivery/ways/ntfy.ts")),
  loadedOnDemand(WebhookSender, () => import("../services/system/delivery/ways/webhook.ts")),
  loadedOnDemand(DesktopSender, () => import("../services/system/delivery/ways/desktop.ts"))
)

/** All that sends, over a mode that has accounts and over whichever senders it is given. */
export const DeliveryServices = Layer.mergeAll(Channels.Default, Delivery.Default, PasswordResets.Default).pipe(
  Layer.provideMerge(Courier.Default),
  Layer.provideMerge(Links.Default)
)

export const DeliveryLayer = Layer.provide(DeliveryServices, RealSenders)

/** Sends for as long as it lives, in a process that serves no page. */
export const SendingLayer = Layer.scopedDiscard(
  Effect.flatMap(Delivery, ({ keepSending }) => Effect.forkScoped(Effect.interruptible(keepSending)))
).pipe(Layer.provide(DeliveryLayer))
