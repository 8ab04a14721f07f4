import { describe, expect, it } from "@effect/vitest"
import { Effect, Layer, Logger } from "effect"
import { NotFound, StorageError } from "../../src/domain/errors.ts"
import { momentAt } from "../../src/domain/dates/zones.ts"
import { ContactNames } from "../../src/services/crm/people/contact-names.ts"
import { Contacts } from "../../src/services/crm/records/contacts.ts"
import { Debts } from "../../src/services/crm/records/debts.ts"
import { Reminders } from "../../src/services/crm/records/reminders.ts"
import { Settings } from "../../src/services/crm/records/settings.ts"
import { RecordNames } from "../../src/services/crm/search/record-names.ts"
import { Transactions } from "../../src/services/crm/store/transactions.ts"
import { Caller } from "../../src/tools/framework/caller.ts"
import { attempt, call, refused, START, withCrm } from "../fixtures/crm.ts"

describe("services, with no tool in between", () => {
  it.effect(
    "bring what is derived in line before a transaction commits",
    withCrm(function* () {
      const [{ write }, contacts, reminders] = yield* Effect.all([Transactions, Contacts, Reminders])
      const { id } = yield* write(contacts.create({ first_name: "Ilse", birthday: "--04-18" }))
      expect((yield* reminders.list({ contact_id: id })).data).toMatchObject([{ reminder_date: "2031-04-18" }])
      expect(yield* (yield* ContactNames).resolve({ words: "ilse", argument: "who", among: "live" })).toBe(id)
    })
  )

  it.effect(
    "fail with typed errors, which undo the whole transaction",
    withCrm(function* () {
      const [{ write }, contacts, debts] = yield* Effect.all([Transactions, Contacts, Debts])
      let contact_id
      const error = yield* Effect.gen(function* () {
        contact_id = (yield* contacts.create({ first_name: "Ilse" })).id
        yield* debts.create({ contact_id, amount: -1, direction: "i_owe_them" })
      }).pipe(write, Effect.flip)
      expect(error._tag).toBe("InvalidInput")
      expect(yield* Effect.flip(contacts.get(contact_id))).toBeInstanceOf(NotFound)
    })
  )

  it.effect(
    "lose no write among many at once",
    withCrm(function* () {
      const [{ write }, contacts, debts] = yield* Effect.all([Transactions, Contacts, Debts])
      const { id: contact_id } = yield* write(contacts.create({ first_name: "Ilse" }))
      const { id } = yield* write(debts.create({ contact_id, amount: 0, direction: "i_owe_them" }))
      const addOne = debts.get(id).pipe(
        Effect.tap(Effect.yieldNow()),
        Effect.flatMap(({ amount }) => debts.update(id, { amount: amount + 1 }))
      )
      yield* Effect.replicateEffect(write(addOne), 25, { concurrency: "unbounded" })
      expect((yield* debts.get(id)).amount).toBe(25)
    })
  )
})

describe("tools over fake services, with no database", () => {
  const timezone = "Asia/Kathmandu"
  const fakes = (reminders, transaction = (effect) => effect) =>
    Effect.provide(
      Layer.mergeAll(
        Layer.succeed(Caller, { crmId: "fake", isReadOnly: false }),
        Layer.succeed(Transactions, { read: transaction, write: transaction, changeId: Effect.void }),
        Layer.succeed(Settings, {
          get: Effect.succeed({ timezone }),
          now: Effect.succeed(momentAt(Date.parse(START), timezone))
        }),
        Layer.succeed(ContactNames, { resolve: ({ words }) => Effect.succeed(`id-of-${words}`) }),
        Layer.succeed(RecordNames, {
          isId: () => Effect.succeed(true),
          resolve: ({ words }) => Effect.succeed({ id: words })
        }),
        Layer.succeed(Reminders, reminders)
      )
    )

  it.effect("hand a service typed values, ids, dates and defaults", () =>
    Effect.gen(function* () {
      const echo = { create: Effect.succeed, upcoming: Effect.succeed }
      const args = { action: "CREATE", contact_id: "Ilse", title: 7, reminder_date: "tomorrow" }
      expect(yield* fakes(echo)(call("reminder_manage", args))).toEqual({
        contact_id: "id-of-Ilse",
        title: "7",
        reminder_date: "2031-04-16",
        frequency: "one_time"
      })
      expect(yield* fakes(echo)(call("upcoming_reminders"))).toEqual({ days_ahead: 14, include_overdue: true })
    })
  )

  it.effect("pass on a service's or the storage's typed failure", () =>
    Effect.gen(function* () {
      const missing = { get: () => new NotFound({ message: "Gone." }) }
      const error = yield* fakes(missing)(refused("not_found", "reminder_manage", { action: "get", id: "a" }))
      expect(error).toEqual({ code: "not_found", message: "Gone." })
      yield* fakes({}, () => new StorageError({ reason: "full" }))(refused("limit_exceeded", "upcoming_reminders"))
    })
  )

  it.effect("answer a defect with a log reference, and its detail reaches neither", () =>
    Effect.gen(function* () {
      const lines = []
      const logger = Logger.replace(
        Logger.defaultLogger,
        Logger.map(Logger.jsonLogger, (line) => lines.push(line))
      )
      const broken = { upcoming: () => Effect.die(new Error("Ilse's secret")) }
      const { json, text } = yield* attempt("upcoming_reminders").pipe(fakes(broken), Effect.provide(logger))
      expect(json.error.code).toBe("internal")
      expect(text).toContain(JSON.parse(lines[0]).annotations.reference)
      expect(text + lines.join()).not.toContain("Ilse")
    })
  )
})
