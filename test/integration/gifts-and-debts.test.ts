import { expect, it } from "@effect/vitest"
import { addPerson, call, column, listed, manage, refused, withCrm } from "../fixtures/crm.ts"

const debt = (direction, amount, fields = {}) =>
  manage("debt", "create", { contact_id: "Ilse", direction, amount, ...fields })
const gift = (name, fields = {}) => manage("gift", "create", { contact_id: "Ilse", name, ...fields })
const withIlse = (test) =>
  withCrm(function* () {
    yield* addPerson("Ilse")
    yield* test()
  })

it.effect(
  "balances are exact, by person and currency, and count only active debts",
  withIlse(function* () {
    yield* addPerson("Teo")
    for (const amount of [0.7, "0.1", 19.99]) yield* debt("i_owe_them", amount)
    yield* debt("they_owe_me", 0.3)
    yield* debt("they_owe_me", 150_000, { currency: "itl" })
    for (const direction of ["i_owe_them", "they_owe_me"])
      yield* debt(direction, 1.001, { contact_id: "Teo", currency: "BHD" })
    yield* debt("i_owe_them", 500, { settled_at: "yesterday" })
    yield* manage("debt", "delete", { id: (yield* debt("i_owe_them", 900)).id })
    expect((yield* manage("debt", "summary")).data).toMatchObject([
      { currency: "ITL", net_balance: -150_000, summary: "Ilse owes you 150000 ITL" },
      {
        currency: "USD",
        total_i_owe: 20.79,
        total_they_owe: 0.3,
        net_balance: 20.49,
        summary: "You owe Ilse 20.49 USD"
      },
      { currency: "BHD", net_balance: 0, summary: "You and Teo are even in BHD" }
    ])
    expect((yield* manage("debt", "summary", { contact_id: "Teo" })).total).toBe(1)
    expect(column(yield* manage("debt", "list", { status: "settled", direction: "i_owe_them" }), "amount")).toEqual([
      500
    ])
  })
)

it.effect(
  "a debt is settled exactly when it has a date of settlement",
  withIlse(function* () {
    const { id } = yield* debt("i_owe_them", 5)
    const steps = [
      ["settle", { settled_at: "Friday" }, "settled", "2031-04-11"],
      ["settle", {}, "settled", "2031-04-11"],
      ["update", { amount: 6 }, "settled", "2031-04-11"],
      ["update", { clear: ["settled_at"] }, "active", undefined],
      ["update", { status: "settled" }, "settled", "2031-04-15"],
      ["update", { status: "active" }, "active", undefined]
    ]
    for (const [action, args, ...expected] of steps) {
      const { status, settled_at } = yield* manage("debt", action, { id, ...args })
      expect([status, settled_at]).toEqual(expected)
    }
    yield* refused("invalid_input", "debt_manage", { action: "update", id, status: "active", settled_at: "today" })
  })
)

it.effect(
  "another currency keeps the amount, or is refused if it cannot hold it",
  withIlse(function* () {
    yield* manage("settings", "update", { default_currency: "nok" })
    const { id, currency } = yield* debt("i_owe_them", 12.5)
    expect(currency).toBe("NOK")
    expect((yield* manage("debt", "update", { id, currency: "KWD" })).amount).toBe(12.5)
    for (const bad of [
      { currency: "JPY" },
      { currency: "dollars" },
      { amount: -1 },
      { amount: "$5" },
      { amount: 1e21 }
    ]) {
      yield* refused("invalid_input", "debt_manage", { action: "update", id, ...bad })
    }
    const kite = yield* gift("Kite", { estimated_cost: 40 })
    expect((yield* manage("gift", "update", { id: kite.id, currency: "JPY" })).estimated_cost).toBe(40)
  })
)

it.effect(
  "a gift goes from idea to given, and its date leans with it",
  withIlse(function* () {
    const { id, ...idea } = yield* gift("Kite", { date: "1 June" })
    expect(idea).toMatchObject({ status: "idea", direction: "giving", date: "2031-06-01" })
    for (const status of ["planned", "purchased"])
      expect((yield* manage("gift", "update", { id, status })).status).toBe(status)
    expect((yield* manage("gift", "update", { id, status: "given", date: "Sunday" })).date).toBe("2031-04-13")
    expect(yield* gift("Scarf", { status: "Received", date: "1 June" })).toMatchObject({
      direction: "receiving",
      date: "2030-06-01"
    })
  })
)

it.effect(
  "the gift list filters, and sums all its pages by currency",
  withIlse(function* () {
    yield* gift("Kite", { estimated_cost: 0.1, occasion: "Noël 2031" })
    yield* gift("Reeds", { estimated_cost: 0.2, status: "given" })
    yield* gift("Scarf", { estimated_cost: 900, currency: "JPY", status: "received" })
    yield* gift("Poem")
    expect((yield* call("gift_list", { per_page: 1 })).summary).toEqual({
      by_status: { idea: 2, given: 1, received: 1 },
      cost_by_currency: { USD: 0.3, JPY: 900 }
    })
    for (const [filter, name] of [
      [{ occasion: "noel" }, "Kite"],
      [{ status: "given" }, "Reeds"],
      [{ direction: "receiving" }, "Scarf"]
    ]) {
      expect(yield* listed("gift_list", filter, "name")).toEqual([name])
    }
  })
)
