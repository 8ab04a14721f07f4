import { expect, it } from "@effect/vitest"
import { Clock, Effect, FastCheck as fc, TestClock } from "effect"
import { Settings } from "../../src/services/crm/records/settings.ts"
import { Upkeep } from "../../src/services/crm/upkeep/upkeep.ts"
import { Transactions } from "../../src/services/crm/store/transactions.ts"
import { CrmDatabase } from "../../src/services/database.ts"
import { anyCall, idsIn, withIds } from "../fixtures/any-call.ts"
import { addPerson, attempt, call, listed, manage, travel, withCrm } from "../fixtures/crm.ts"
import { everyRow, seedEveryRecord } from "../fixtures/every-record.ts"

/** `FUZZ_SEEDS=100` makes a long run. */
const SEEDS = Array.from({ length: Number(process.env.FUZZ_SEEDS ?? 1) }, (_, index) => index + 1)
const HOUR = 3_600_000

const pick = (...values) => fc.constantFrom(...values)
const someone = fc.nat().map((index) => (ids) => ids("contact", index))
const calling = (weight, name, args) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), args: fc.record(args) })
})
const birthday = pick("--04-16", "1990-04-20", "--05-02", "1988-02-29", "--12-31")

const anyStep = fc.tuple(
  fc.oneof(
    { weight: 12, arbitrary: anyCall },
    calling(4, "contact_create", { first_name: fc.stringMatching(/^[a-z]{8}$/), birthday, is_favorite: fc.boolean() }),
    calling(2, "contact_update", { contact_id: someone, birthday }),
    calling(2, "contact_update", { contact_id: someone, status: pick("active", "archived", "deceased") }),
    calling(1, "contact_update", { contact_id: someone, keep_in_touch_days: pick(1, 10) }),
    calling(5, "activity_manage", {
      action: pick("create"),
      type: pick("in_person"),
      participant_contact_ids: fc.tuple(someone),
      occurred_at: pick("today", "tomorrow", "3 days ago", "2031-03-16T09:30")
    }),
    calling(2, "tag_manage", { action: pick("tag_contact"), contact_id: someone, name: pick("band", "choir") }),
    calling(1, "notification_create", { title: pick("Water the fig") }),
    calling(1, "notification_read_all", {}),
    calling(1, "contact_merge", { primary_contact_id: someone, secondary_contact_id: someone }),
    calling(2, "contact_delete", { contact_id: someone, permanent: fc.boolean() }),
    calling(4, "change_manage", { action: pick("undo") })
  ),
  pick(0, 0, 0, 1, 7, 30, -30)
)

const CONTACTS = "contacts r WHERE deleted_at IS NULL"
const NOTIFICATIONS = `notifications WHERE deleted_at IS NULL
  AND (contact_id IS NULL OR contact_id IN (SELECT id FROM ${CONTACTS}))`

/** With one row to a page, so that no total comes from the page's length. */
const told = Effect.gen(function* () {
  const totalOf = (name, args = {}) => Effect.map(call(name, { ...args, per_page: 1 }), ({ total }) => total)
  const { total_contacts, pending, tags } = yield* call("prime")
  return {
    contacts: total_contacts,
    unread: pending.totals.notifications,
    tagged: tags.reduce((sum, { contact_count }) => sum + contact_count, 0),
    notifications: yield* totalOf("notification_list"),
    active: yield* totalOf("contact_list"),
    birthdays: yield* totalOf("upcoming_birthdays", { days_ahead: 385 }),
    lapsed: yield* totalOf("contacts_needing_attention")
  }
})

const counted = Effect.gen(function* () {
  const { sql, first } = yield* CrmDatabase
  const count = (rows) => Effect.map(first(sql`SELECT count(*) AS n FROM ${sql.literal(rows)}`), ({ n }) => n)
  const now = yield* Clock.currentTimeMillis
  const { inactivity_days } = yield* (yield* Settings).get
  const ago = (days) => `'${new Date(now - days * 24 * HOUR).toISOString()}'`
  return yield* Effect.all({
    contacts: count(CONTACTS),
    unread: count(`${NOTIFICATIONS} AND is_read = 0`),
    tagged: count(`contact_tags WHERE contact_id IN (SELECT id FROM ${CONTACTS})
      AND tag_id IN (SELECT id FROM tags WHERE deleted_at IS NULL)`),
    notifications: count(NOTIFICATIONS),
    active: count(`${CONTACTS} AND status = 'active'`),
    birthdays: count(`${CONTACTS} AND birthday_month_day IS NOT NULL AND status <> 'deceased'`),
    lapsed: count(`${CONTACTS} AND coalesce(lapses_at < ${ago(0)}, quiet_since < ${ago(inactivity_days)})`)
  })
})

it.effect.each(SEEDS)("kept totals equal counted ones after any calls, undos and clock changes (seed %i)", (seed) =>
  withCrm(function* () {
    yield* seedEveryRecord
    yield* manage("settings", "update", { inactivity_days: 3 })
    const seen = new Set()
    for (const [{ name, args }, hours] of fc.sample(anyStep, { seed, numRuns: 120 })) {
      yield* TestClock.setTime((yield* Clock.currentTimeMillis) + hours * HOUR)
      yield* attempt(name, withIds(args, idsIn(yield* everyRow, name)))
      const totals = yield* told
      expect(totals, name).toEqual(yield* counted)
      for (const [total, value] of Object.entries(totals)) if (value > 1) seen.add(total)
    }
    expect(seen.size).toBe(7)

    const { totals, total_shares } = yield* everyRow
    yield* (yield* Transactions).write((yield* Upkeep).rebuild)
    expect(yield* everyRow).toMatchObject({ totals, total_shares })
  })()
)

it.effect(
  "a birthday is told of even when someone else's notice of that day is left over",
  withCrm(function* () {
    const { id } = yield* addPerson("Oda Venn", { birthday: "--04-18" })
    yield* call("prime")
    yield* call("notification_read_all")
    yield* call("contact_update", { contact_id: id, birthday: "--09-01" })
    yield* addPerson("Yara Marrow", { birthday: "--04-18" })
    expect(yield* listed("notification_list", { unread_only: true }, "contact_name")).toEqual(["Yara Marrow"])
    yield* call("notification_read_all")
    yield* travel("2032-04-15T09:30:00Z")
    expect(yield* listed("notification_list", { unread_only: true }, "contact_name")).toEqual(["Yara Marrow"])
  })
)
