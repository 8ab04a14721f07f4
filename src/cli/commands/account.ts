import * as Args from "@effect/cli/Args"
import * as Command from "@effect/cli/Command"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { checkAccount, checkPassword } from "../../domain/access/account.ts"
import { Accounts } from "../../services/system/accounts/accounts.ts"
import { Devices } from "../../services/system/accounts/devices.ts"
import { CommandFailed } from "../failures/failure.ts"
import { hasData, placeOf, requireData, type Storage } from "../failures/storage-failure.ts"
import { chooseAccount, localAccountsLayer, machineZone } from "../local.ts"
import { account, flag, storage } from "../parsing/options.ts"
import { openPrompter } from "../terminal/prompter.ts"
import { printableLine } from "../terminal/terminal-text.ts"

const email = Args.text({ name: "email" }).pipe(Args.withDescription("The account's email address."))

const PASSWORD_HELP = "The password is asked for without echo, or is the first line of standard input if that is piped."

const newPassword = Effect.gen(function* () {
  const { ask, isInteractive, onCtrlC } = yield* openPrompter({ isSecret: true })
  const password = yield* onCtrlC(ask("New password: "), Effect.interrupt)
  if (password === undefined)
    return yield* new CommandFailed({ message: "No password was given. Type it, or pipe it to standard input." })
  yield* checkPassword(password)
  if (isInteractive && (yield* onCtrlC(ask("Again: "), Effect.interrupt)) !== password)
    return yield* new CommandFailed({ message: "The two passwords differ. Nothing was changed." })
  return password
}).pipe(Effect.scoped)

const existing = Effect.fnUntraced(function* (address: string) {
  const found = yield* (yield* Accounts).findByEmail(address)
  return found ?? (yield* new CommandFailed({ message: `There is no account ${address}. See mob account list.` }))
})

const onExistingData = <A, E, R>(work: Effect.Effect<A, E, R>, storage: Storage) =>
  Effect.zipRight(requireData(storage), Effect.provide(work, localAccountsLayer(storage)))

const say = (sentence: string) => Console.log(printableLine(sentence))

export const addAccount = Command.make(
  "add",
  {
    email,
    name: flag.text("name", "The person's name. Default: the address up to its @.", "NAME"),
    timezone: flag.text("timezone", "Such as Europe/Berlin. Default: this machine's.", "ZONE"),
    ...storage
  },
  ({ email, name = email.replace(/(?<=.)@.*/, ""), timezone = machineZone(), ...place }) =>
    Effect.gen(function* () {
      const accounts = yield* Accounts
      // Before the password, so that nobody types it twice in vain.
      const fields = yield* checkAccount({ email, name, timezone })
      if (yield* accounts.findByEmail(email))
        return yield* new CommandFailed({ message: `There is already an account ${fields.email}.` })
      yield* accounts.create({ ...fields, password: yield* newPassword })
      yield* say(`Added the account ${fields.email}.`)
    }).pipe(Effect.provide(localAccountsLayer(place)))
).pipe(Command.withDescription(`Add an account. ${PASSWORD_HELP}`))

export const listAccounts = Command.make("list", storage, (place) =>
  Effect.gen(function* () {
    const accounts = hasData(place)
      ? yield* Effect.provide(
          Effect.flatMap(Accounts, ({ list }) => list),
          localAccountsLayer(place)
        )
      : []
    if (accounts.length === 0) return yield* Console.error(`There are no accounts in ${placeOf(place)}.`)
    const width = accounts.reduce((widest, account) => Math.max(widest, account.email.length), 0)
    for (const { email, created_at, name } of accounts)
      yield* Console.log(`${printableLine(email).padEnd(width)}  ${created_at.slice(0, 10)}  ${printableLine(name)}`)
  })
).pipe(Command.withDescription("List the accounts. Each line has the address, the day it was made, and the name."))

export const setPassword = Command.make("passwd", { email, ...storage }, (options) =>
  Effect.gen(function* () {
    const { id, email } = yield* existing(options.email)
    const password = yield* newPassword
    yield* (yield* Accounts).setPassword(id, password)
    yield* say(`Set the password of ${email}. Its connected apps must sign in again.`)
  }).pipe((work) => onExistingData(work, options))
).pipe(Command.withDescription(`Set an account's password, and disconnect its apps and devices. ${PASSWORD_HELP}`))

export const addAppPassword = Command.make(
  "app-password",
  {
    account,
    name: flag.text("name", "What the account page and the history call the device. Default: Device.", "NAME"),
    readOnly: flag.switch("read-only", "The device can change nothing."),
    ...storage
  },
  ({ account, name = "Device", readOnly, ...place }) =>
    Effect.gen(function* () {
      const { id } = yield* chooseAccount(account)
      yield* Console.log(yield* (yield* Devices).add(id, name, readOnly))
    }).pipe((work) => onExistingData(work, place))
).pipe(Command.withDescription("Make a password with which one device syncs contacts over CardDAV, and print it."))

const isSure = (question: string) =>
  Effect.scoped(Effect.flatMap(openPrompter(), ({ confirm, onCtrlC }) => onCtrlC(confirm(question), Effect.interrupt)))

export const deleteAccount = Command.make(
  "delete",
  { email, yes: flag.switch("yes", "Do not ask for confirmation."), ...storage },
  (options) =>
    Effect.gen(function* () {
      const { id, email } = yield* existing(options.email)
      if (!options.yes && !(yield* isSure(`Erase ${printableLine(email)} and everything in its CRM, for good?`)))
        return yield* new CommandFailed({ message: "Nothing was deleted. Answer yes to delete it, or add --yes." })
      yield* (yield* Accounts).remove(id)
      yield* say(`Deleted the account ${email}.`)
    }).pipe((work) => onExistingData(work, options))
).pipe(Command.withDescription("Erase an account and its CRM. This cannot be undone."))
