import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { randomBytes } from "node:crypto"
import type { Account } from "../../../domain/access/account.ts"
import { instantOf } from "../../../domain/dates/zones.ts"
import { type Channel, checkChannel, MOST_CHANNELS, type NewChannel } from "../../../domain/delivery/channel.ts"
import type { Message, Words } from "../../../domain/delivery/message.ts"
import { Conflict, InvalidInput, LimitExceeded, NotFound } from "../../../domain/errors.ts"
import { newId } from "../../../domain/schema/ids.ts"
import { SystemDatabase } from "../../database.ts"
import { ServerConfig } from "../config.ts"
import { RateLimits } from "../rate-limits.ts"
import { Links } from "./links.ts"
import { makeOutcomes } from "./outcomes.ts"
import { AT_ONCE, makeSchedule, PAST_THE_LIMIT } from "./schedule.ts"
import { anySender, letters } from "./senders.ts"

const newSigningKey = () => `whsec_${randomBytes(32).toString("base64")}`

/** Where an account's messages go. No tool reaches this, so no text in a note can send the CRM elsewhere. */
export class Channels extends Effect.Service<Channels>()("Channels", {
  effect: Effect.gen(function* () {
    const { sql, run, scrub, write } = yield* SystemDatabase
    const { allowPrivateChannels, smtpUrl } = yield* ServerConfig
    const { allows, channelsOf, planAt } = yield* makeSchedule
    const { send } = yield* anySender
    const outcomes = yield* makeOutcomes
    const links = yield* Links
    const limits = yield* RateLimits

    const get = Effect.fnUntraced(function* (accountId: string, id: string) {
      const found = (yield* channelsOf(accountId)).find((channel) => channel.id === id)
      return found ?? (yield* new NotFound({ message: "This account has no such channel." }))
    })

    const insert = Effect.fnUntraced(function* (channel: Channel) {
      const others = yield* channelsOf(channel.account_id)
      if (others.some(({ kind, target }) => kind === channel.kind && target === channel.target))
        return yield* new Conflict({ message: "This account has that channel already." })
      if (others.length >= MOST_CHANNELS)
        return yield* new LimitExceeded({
          message: `An account has at most ${MOST_CHANNELS} channels. Remove one first.`
        })
      yield* run(sql`INSERT INTO channels ${sql.insert({ ...channel })}`)
      yield* run(sql`INSERT INTO delivery_plans (account_id, due_at) VALUES (${channel.account_id}, ${AT_ONCE})
        ON CONFLICT (account_id) DO UPDATE SET due_at = excluded.due_at`)
    })

    const sendNow = Effect.fnUntraced(function* (channel: Channel, type: Message["type"], words: Words) {
      if (!(yield* allows(channel.account_id, 1))) return yield* new LimitExceeded({ message: PAST_THE_LIMIT })
      const id = `msg_${newId(yield* Clock.currentTimeMillis)}`
      yield* Effect.tapBoth(send(channel, { id, type, items: [], ...words }), {
        onSuccess: () => outcomes.succeeded(channel),
        onFailure: ({ message }) => outcomes.failed(channel, message)
      })
    })

    return {
      list: channelsOf,

      /** It sends nothing. What comes from the page is a stranger's input, and the command line's `isTrusted`. */
      add: Effect.fnUntraced(function* (account: Account, input: NewChannel, { isTrusted }: { isTrusted: boolean }) {
        const given = { ...input, target: input.target.trim() || (input.kind === "email" ? account.email : "") }
        const { kind, target, token } = yield* checkChannel(given, isTrusted || allowPrivateChannels)
        if (!isTrusted && kind === "desktop")
          return yield* new InvalidInput({ message: "A desktop channel is added on the command line." })
        if (!isTrusted && kind === "email" && smtpUrl === undefined)
          return yield* new InvalidInput({ message: "This server cannot send mail. Ask whoever runs it." })
        const millis = yield* Clock.currentTimeMillis
        const channel: Channel = {
          id: newId(millis),
          account_id: account.id,
          kind,
          target,
          secret: kind === "webhook" ? newSigningKey() : (token ?? null),
          is_trusted: Number(isTrusted),
          active_since: isTrusted || kind !== "email" ? instantOf(millis) : null,
          last_sent_at: null,
          last_error: null,
          failures: 0
        }
        yield* write(insert(channel))
        return channel
      }),

      /** Sends a test message, or to an address that is not confirmed, the link that confirms it. */
      test: Effect.fnUntraced(function* (accountId: string, id: string) {
        const channel = yield* get(accountId, id)
        // The address may be a stranger's, who has asked for none of this.
        if (channel.active_since === null) yield* limits.take("confirmation", accountId)
        const { confirmationLetter, TEST_LETTER } = yield* letters
        yield* channel.active_since === null
          ? sendNow(channel, "account", confirmationLetter(yield* links.to("confirmation", channel)))
          : sendNow(channel, "test", TEST_LETTER)
        return channel
      }),

      confirm: Effect.fnUntraced(function* ({ id, account_id }: Channel) {
        const now = instantOf(yield* Clock.currentTimeMillis)
        const activate = sql`UPDATE channels SET active_since = ${now} WHERE id = ${id} AND active_since IS NULL`
        yield* write(Effect.zipRight(run(activate), planAt(account_id, AT_ONCE)))
      }),

      /** Its waiting messages go with it, and the links that it was sent stop working. */
      remove: Effect.fnUntraced(function* (accountId: string, id: string) {
        const channel = yield* get(accountId, id)
        yield* write(Effect.zipRight(run(sql`DELETE FROM channels WHERE id = ${id}`), scrub))
        yield* outcomes.forget(channel)
      })
    }
  })
}) {}
