import * as Context from "effect/Context"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { Channel, ChannelKind } from "../../../domain/delivery/channel.ts"
import type { Message } from "../../../domain/delivery/message.ts"
import { onDemand } from "../../on-demand.ts"

/** Its message is shown to the user and the assistant, so it quotes neither the target nor what that answered. */
export class SendFailed extends Data.TaggedError("SendFailed")<{ readonly message: string }> {}

/** An error's code, which unlike its message names no host. */
export const codeOf = (error: unknown): string =>
  Predicate.hasProperty(error, "code") && /^\w{1,40}$/.test(String(error.code)) ? String(error.code) : "no reason given"

export type Destination = Pick<Channel, "kind" | "target" | "secret" | "is_trusted">

export interface Sender {
  readonly send: (to: Destination, message: Message) => Effect.Effect<void, SendFailed>
}

export class EmailSender extends Context.Tag("EmailSender")<EmailSender, Sender>() {}
export class NtfySender extends Context.Tag("NtfySender")<NtfySender, Sender>() {}
export class WebhookSender extends Context.Tag("WebhookSender")<WebhookSender, Sender>() {}
export class DesktopSender extends Context.Tag("DesktopSender")<DesktopSender, Sender>() {}

export type Senders = EmailSender | NtfySender | WebhookSender | DesktopSender

export const letters = onDemand(() => import("../../../formats/messages/write.ts"))

export const NO_MAIL_SERVER = "Mob was started without --smtp-url, so it cannot send mail."

export const SEND_SECONDS = 15
/** A mail server may scan a message before it answers, and to give up on it then would send the message twice. */
export const MAIL_SECONDS = 60

/** Sends by whichever way a destination takes, and gives up on one that does not answer. */
export const anySender = Effect.map(
  Effect.all({ email: EmailSender, ntfy: NtfySender, webhook: WebhookSender, desktop: DesktopSender }),
  (senders: Record<ChannelKind, Sender>): Sender => ({
    send: (to, message) => {
      const seconds = to.kind === "email" ? MAIL_SECONDS : SEND_SECONDS
      return Effect.timeoutFail(senders[to.kind].send(to, message), {
        duration: `${seconds} seconds`,
        onTimeout: () => new SendFailed({ message: `There was no answer in ${seconds} seconds.` })
      })
    }
  })
)
