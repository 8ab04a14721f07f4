import { describe, expect, it } from "@effect/vitest"
import { addPerson, call, column, listed, manage, refused, withCrm } from "../fixtures/crm.ts"

const lend = (fields) => manage("debt", "create", { contact_id: "Ilse", direction: "they_owe_me", ...fields })
const refusedDebt = (action, fields) => refused("invalid_input", "debt_manage", { action, ...fields })
const balances = listed("debt_manage", { action: "summary" }, "net_balance")

describe("a pet", () => {
  it.effect(
    "is on its person's card and in search, and follows them through a merge",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow")
      yield* addPerson("Teo Brandvold")
      const fields = { name: "Mungo", species: "dog", breed: "Lurcher", birthday: "3 May 2027" }
      yield* manage("pet", "create", { contact_id: "Ilse", ...fields })
      for (const query of ["mungo", "dogs", "lurcher", "pets"])
        expect(yield* listed("global_search", { query }, "contact_name")).toEqual(["Ilse Marrow"])
      const { id } = yield* manage("pet", "create", { contact_id: "Teo", name: "mungo" })
      yield* manage("pet", "create", { contact_id: "Ilse", name: "Fig" })
      const merged = yield* call("contact_merge", { primary_contact_id: "Teo", secondary_contact_id: "Ilse" })
      expect(merged.pets).toMatchObject([{ id, breed: "Lurcher", birthday: "2027-05-03" }, { name: "Fig" }])
      yield* manage("pet", "delete", { id })
      expect(yield* listed("global_search", { query: "mungo" }, "id")).toEqual([])
    })
  )
})

describe("a lent thing", () => {
  it.effect(
    "is listed, found and in the timeline, but in no balance",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow")
      const tent = yield* lend({ item: "Tent #2" })
      for (const field of ["amount", "currency", "remaining"]) expect(tent).not.toHaveProperty(field)
      expect(yield* balances).toEqual([])
      expect(yield* listed("global_search", { query: "tent" }, "title")).toEqual(["Tent #2"])
      const timeline = yield* listed("contact_timeline", { contact_id: "Ilse", entry_type: "debt" }, "title")
      expect(timeline).toEqual(["Owes you Tent #2"])
      yield* refusedDebt("repay", { id: tent.id, amount: 1 })
      expect(yield* manage("debt", "settle", { id: tent.id })).toMatchObject({ status: "settled" })
    })
  )

  it.effect(
    "is never money too, and becomes money only when the item is cleared",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow")
      const owed = { contact_id: "Ilse", direction: "they_owe_me" }
      yield* refusedDebt("create", owed)
      yield* refusedDebt("create", { ...owed, item: "Tent", amount: 90 })
      const { id } = yield* lend({ item: "Tent" })
      yield* refusedDebt("update", { id, amount: 90 })
      yield* refusedDebt("update", { id, clear: ["item"] })
      expect(yield* manage("debt", "update", { id, amount: 90, clear: ["item"] })).toMatchObject({ remaining: 90 })
      expect(yield* manage("debt", "update", { id, item: "Tarp", clear: ["amount"] })).not.toHaveProperty("amount")
    })
  )
})

describe("a part payment", () => {
  it.effect(
    "lowers what remains exactly, settles at zero, and can be undone",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow")
      const { id } = yield* lend({ amount: 0.3, currency: "EUR" })
      expect(yield* manage("debt", "repay", { id, amount: 0.1, date: "yesterday" })).toMatchObject({
        amount: 0.3,
        remaining: 0.2,
        repayments: [{ amount: 0.1, date: "2031-04-14" }]
      })
      expect(yield* balances).toEqual([-0.2])
      for (const bad of [{ amount: 0.21 }, { amount: 0 }, { amount: -1 }, { amount: 0.1, currency: "USD" }])
        yield* refusedDebt("repay", { id, ...bad })
      const paid = yield* manage("debt", "repay", { id, amount: 0.2 })
      expect(paid).toMatchObject({ remaining: 0, status: "settled", settled_at: "2031-04-15" })
      expect((yield* manage("change", "undo")).summary).toContain("Recorded a repayment of 0.20 EUR")
      expect(yield* balances).toEqual([-0.2])
    })
  )

  it.effect(
    "goes to the person's only debt of money, or the one that is owed that way",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow")
      yield* lend({ item: "Tent" })
      yield* lend({ amount: 200 })
      const payment = { action: "repay", contact_id: "Ilse", amount: 50 }
      expect(yield* call("debt_manage", payment)).toMatchObject({ remaining: 150 })
      yield* lend({ amount: 70, direction: "i_owe_them" })
      yield* refused("ambiguous_record", "debt_manage", payment)
      expect(yield* call("debt_manage", { ...payment, direction: "i_owe_them" })).toMatchObject({ remaining: 20 })
    })
  )

  it.effect(
    "still counts when the debt is corrected",
    withCrm(function* () {
      yield* addPerson("Ilse Marrow")
      const { id } = yield* lend({ amount: 200, currency: "EUR" })
      yield* manage("debt", "repay", { id, amount: 50 })
      const update = (changes) => manage("debt", "update", { id, ...changes })
      expect(yield* update({ currency: "JPY" })).toMatchObject({ amount: 200, remaining: 150 })
      yield* refusedDebt("update", { id, amount: 49 })
      expect(yield* update({ amount: 50 })).toMatchObject({ status: "settled" })
      yield* refusedDebt("update", { id, status: "active" })
      expect(yield* update({ amount: 80 })).toMatchObject({ status: "active", remaining: 30 })
      yield* manage("debt", "settle", { id })
      expect(yield* update({ reason: "Ferry" })).toMatchObject({ status: "settled", remaining: 0 })
    })
  )
})

it.effect(
  "an import keeps things and repayments, and leaves out a debt of nothing",
  withCrm(function* () {
    const owed = { contact_id: "c", direction: "they_owe_me", currency: "EUR" }
    const repayments = [{ amount_minor: 250, date: "2031-01-02" }]
    const debts = [{ ...owed, item: "Tent" }, { ...owed, amount_minor: 1000, repayments }, owed]
    const content = JSON.stringify({ format_version: 1, contacts: [{ id: "c", first_name: "Ilse" }], debts })
    expect((yield* call("data_import", { content })).warnings.join()).toContain("no usable amount_minor")
    expect(column(yield* manage("debt", "list"), "item").sort()).toEqual(["Tent", undefined])
    expect(yield* balances).toEqual([-7.5])
  })
)

it.effect(
  "a merge keeps an anniversary once, with the year that either card had",
  withCrm(function* () {
    for (const [name, days] of Object.entries({ Ilse: ["--09-09"], Ilsa: ["2017-09-09", "2021-09-09"] })) {
      const { id: contact_id } = yield* addPerson(name)
      const wedding = { contact_id, event_type: "got_married", title: "Wedding", is_yearly: true }
      for (const occurred_at of days) yield* manage("life_event", "create", { ...wedding, occurred_at })
    }
    const merged = yield* call("contact_merge", { primary_contact_id: "Ilse", secondary_contact_id: "Ilsa" })
    expect(column(merged.life_events, "occurred_at")).toEqual(["2021-09-09", "2017-09-09"])
  })
)
