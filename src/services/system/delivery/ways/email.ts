import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import { createTransport } from "nodemailer"
import type { Message } from "../../../../domain/delivery/message.ts"
import { plainText } from "../../../../formats/messages/write.ts"
import { ServerConfig } from "../../config.ts"
import { codeOf, type Destination, SEND_SECONDS, SendFailed } from "../senders.ts"

const problemWith = (error: unknown) =>
  Predicate.hasProperty(error, "responseCode") && Predicate.isNumber(error.responseCode)
    ? `The mail server answered ${error.responseCode}.`
    : `The mail server could not be reached (${codeOf(error)}).`

/** nodemailer cannot be interrupted, so it is told to give up when Mob does. */
const WAIT_MILLIS = SEND_SECONDS * 1000
const TIMEOUTS = { connectionTimeout: WAIT_MILLIS, greetingTimeout: WAIT_MILLIS, socketTimeout: WAIT_MILLIS }

export const send = Effect.fnUntraced(function* ({ target }: Destination, { id, title, text, html, items }: Message) {
  const { smtpUrl, mailFrom } = yield* ServerConfig
  if (smtpUrl === undefined || mailFrom === undefined)
    return yield* new SendFailed({ message: "Mob was started without --smtp-url, so it cannot send mail." })
  yield* Effect.tryPromise({
    try: () =>
      createTransport({ url: smtpUrl, ...TIMEOUTS }).sendMail({
        from: mailFrom.includes("<") ? mailFrom : { name: "Mob", address: mailFrom },
        to: { name: "", address: target },
        subject: title,
        text: items.length > 0 ? plainText(items, true) : text,
        html,
        textEncoding: "quoted-printable",
        // A mail app shows one of two that have the same id.
        messageId: `<${id}@${mailFrom.replace(/^.*@|>$/g, "")}>`,
        headers: { "Auto-Submitted": "auto-generated" }
      }),
    catch: (error) => new SendFailed({ message: problemWith(error) })
  })
})
