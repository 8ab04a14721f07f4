import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { Socket } from "node:net"
import { createTransport } from "nodemailer"
import type { Message } from "../../../../domain/delivery/message.ts"
import { ServerConfig } from "../../config.ts"
import { codeOf, type Destination, MAIL_SECONDS, NO_MAIL_SERVER, SEND_SECONDS, SendFailed } from "../senders.ts"

const HINTS: Record<string, string> = {
  EAUTH: " It refused the user or the password in --smtp-url.",
  ESOCKET: " Check the port in --smtp-url, the server's certificate, and whether it wants smtp:// or smtps://."
}

const problemWith = (error: unknown) => {
  const problem =
    Predicate.hasProperty(error, "responseCode") && Predicate.isNumber(error.responseCode)
      ? `The mail server answered ${error.responseCode}.`
      : `The mail server could not be reached (${codeOf(error)}).`
  return problem + (HINTS[codeOf(error)] ?? "")
}

const TIMEOUTS = {
  connectionTimeout: SEND_SECONDS * 1000,
  greetingTimeout: SEND_SECONDS * 1000,
  socketTimeout: MAIL_SECONDS * 1000
}

/** nodemailer cannot be interrupted, and would go on to deliver a message that Mob has counted as failed. */
const ownSocket = Effect.acquireRelease(
  Effect.sync(() => new Socket()),
  (socket) => Effect.sync(() => socket.destroy())
)

export const send = Effect.fnUntraced(function* ({ target }: Destination, { id, title, mail }: Message) {
  const { smtpUrl, mailFrom } = yield* ServerConfig
  if (smtpUrl === undefined || mailFrom === undefined) return yield* new SendFailed({ message: NO_MAIL_SERVER })
  const socket = yield* ownSocket
  yield* Effect.tryPromise({
    try: () =>
      createTransport({ url: smtpUrl, socket, ...TIMEOUTS }).sendMail({
        from: mailFrom.includes("<") ? mailFrom : { name: "Mob", address: mailFrom },
        to: { name: "", address: target },
        subject: title,
        ...mail,
        textEncoding: "quoted-printable",
        // A mail app shows one of two that have the same id.
        messageId: `<${id}@${mailFrom.replace(/^.*@|>$/g, "")}>`,
        headers: { "Auto-Submitted": "auto-generated" }
      }),
    catch: (error) => new SendFailed({ message: problemWith(error) })
  })
}, Effect.scoped)
