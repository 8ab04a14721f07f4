import * as Args from "@effect/cli/Args"
import * as Command from "@effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { Account } from "../../domain/access/account.ts"
import { type Channel, CHANNEL_KINDS, placeOf } from "../../domain/delivery/channel.ts"
import { DeliveryLayer } from "../../layers/delivery.ts"
import { Channels } from "../../services/system/delivery/channels.ts"
import { CommandFailed } from "../failures/failure.ts"
import { requireData } from "../failures/storage-failure.ts"
import { chooseAccount, localAccountsLayer, type LocalOptions } from "../local.ts"
import { account, flag, storage } from "../parsing/options.ts"
import { checkMail, linkBase, sendingFlags } from "../parsing/sending.ts"
import { printableLine } from "../terminal/terminal-text.ts"

type Options = LocalOptions & { readonly account: string | undefined }

const onAccount = <A, E, R>(options: Options, work: (owner: Account) => Effect.Effect<A, E, R>) =>
  Effect.flatMap(chooseAccount(options.account), work).pipe(
    Effect.provide(DeliveryLayer),
    Effect.provide(localAccountsLayer(options))
  )

const NONE = "This account has no channel. Add one with: mob account channel add"

/** The account's channels that have this id or kind, or all of them. */
const channelsNamed = Effect.fnUntraced(function* (owner: Account, name: string | undefined) {
  const all = yield* (yield* Channels).list(owner.id)
  const named = all.filter(({ id, kind }) => name === undefined || name === id || name === kind)
  if (named.length > 0) return named
  return yield* new CommandFailed({
    message: all.length === 0 ? NONE : "There is no such channel. See mob account channel list."
  })
})

const nameOf = (channel: Channel) => printableLine(`${channel.kind} (${placeOf(channel)})`)

const stateOf = ({ last_error, active_since, last_sent_at }: Channel) => {
  if (last_error !== null) return `failing: ${last_error}`
  return active_since === null
    ? "not confirmed"
    : last_sent_at === null
      ? "nothing sent yet"
      : `last sent ${last_sent_at}`
}

const channelName = Args.text({ name: "channel" }).pipe(Args.withDescription("A channel's id, or its kind."))

export const addChannel = Command.make(
  "add",
  {
    kind: Args.text({ name: "kind" }).pipe(Args.withDescription(`One of ${CHANNEL_KINDS.join(", ")}.`)),
    target: Args.text({ name: "target" }).pipe(
      Args.withDescription("The topic's or the webhook's URL, or an address other than the account's."),
      Args.optional
    ),
    token: flag.text("ntfy-token", "For an ntfy topic that needs one.", "TOKEN"),
    account,
    ...storage
  },
  ({ kind, target, token, ...options }) =>
    onAccount(
      options,
      Effect.fnUntraced(function* (owner) {
        const input = { kind, target: Option.getOrElse(target, () => ""), token: kind === "ntfy" ? token : undefined }
        const channel = yield* (yield* Channels).add(owner, input, { isTrusted: true })
        yield* Console.log(`Added ${nameOf(channel)}. Try it with: mob account channel test ${channel.id}`)
        if (channel.kind === "webhook") yield* Console.log(`Its signing secret is ${channel.secret}`)
      })
    )
).pipe(Command.withDescription("Add a way for reminders to reach you. This sends nothing."))

export const listChannels = Command.make("list", { account, ...storage }, (options) =>
  Effect.gen(function* () {
    yield* requireData(options)
    const channels = yield* onAccount(options, ({ id }) => Effect.flatMap(Channels, ({ list }) => list(id)))
    if (channels.length === 0) yield* Console.error(NONE)
    for (const channel of channels) yield* Console.log(`${channel.id}  ${nameOf(channel)}  ${stateOf(channel)}`)
  })
).pipe(
  Command.withDescription("List an account's channels. Each line has the id, where it leads, and how it last fared.")
)

const testEach = Effect.fnUntraced(function* (owner: Account, name: string | undefined) {
  const { test } = yield* Channels
  const [problems] = yield* Effect.partition(yield* channelsNamed(owner, name), (channel) =>
    test(owner.id, channel.id).pipe(
      Effect.zipRight(Console.log(`Sent by ${nameOf(channel)}.`)),
      Effect.mapError(({ message }) => `Not sent by ${nameOf(channel)}. ${message}`)
    )
  )
  if (problems.length > 0) return yield* new CommandFailed({ message: problems.join("\n") })
})

export const testChannel = Command.make(
  "test",
  { name: Args.optional(channelName), account, ...storage, baseUrl: linkBase, ...sendingFlags },
  ({ name, ...options }) =>
    Effect.all([
      checkMail(options),
      requireData(options),
      onAccount(options, (owner) => testEach(owner, Option.getOrUndefined(name)))
    ]).pipe(Effect.asVoid)
).pipe(Command.withDescription("Send a test message by one channel, or by all."))

const removeOne = Effect.fnUntraced(function* (owner: Account, name: string) {
  const [channel, ...others] = yield* channelsNamed(owner, name)
  if (channel === undefined || others.length > 0)
    return yield* new CommandFailed({
      message: "Several channels are of that kind. Give an id from mob account channel list."
    })
  yield* (yield* Channels).remove(owner.id, channel.id)
  yield* Console.log(`Removed ${nameOf(channel)}.`)
})

export const removeChannel = Command.make(
  "remove",
  { name: channelName, account, ...storage },
  ({ name, ...options }) =>
    Effect.zipRight(
      requireData(options),
      onAccount(options, (owner) => removeOne(owner, name))
    )
).pipe(Command.withDescription("Remove a channel."))
