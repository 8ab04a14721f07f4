import * as Effect from "effect/Effect"
import type { ServerOptions } from "../../services/system/config.ts"
import { UsageError } from "../failures/failure.ts"
import { flag } from "./options.ts"
import { mailbox, smtpServer, webOrigin } from "./values.ts"

export const sendingFlags = {
  smtpUrl: flag.of("smtp-url", smtpServer, "The mail server, for reminders and password resets."),
  mailFrom: flag.of("mail-from", mailbox, "The address that mail comes from. Needed with --smtp-url."),
  allowPrivateChannels: flag.switch(
    "allow-private-channels",
    "Let channels added on the account page use HTTP and private addresses."
  )
}

/** For a command that sends, but serves no page. */
export const linkBase = flag.of(
  "base-url",
  webOrigin,
  "Where reminders' links lead. Default: where mob serve last ran."
)

export const checkMail = ({ smtpUrl, mailFrom }: Pick<ServerOptions, "smtpUrl" | "mailFrom">) =>
  smtpUrl !== undefined && mailFrom === undefined
    ? Effect.fail(new UsageError({ message: "--smtp-url needs --mail-from, the address that mail comes from." }))
    : Effect.void
