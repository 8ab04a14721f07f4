// What each release stored and exported must open, whole, in every later one. Never edit a release's fixture.
// To add this version's: SAVE_RELEASE=1 npx vitest run releases
import { Effect } from "effect"
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it } from "vitest"
import { version } from "../../package.json"
import { inCrm, runCommand } from "../fixtures/cli.ts"
import { addPerson, call, manage } from "../fixtures/crm.ts"
import { giveEveryRecord, seedEveryRecord } from "../fixtures/every-record.ts"
import { connect } from "../fixtures/mcp.ts"
import { bearer, newPerson, signIn, signUp } from "../fixtures/oauth.ts"
import { scratchFolder, startServer } from "../fixtures/server.ts"
import { cardOf, put } from "../fixtures/sync.ts"

const RELEASES = join(import.meta.dirname, "../fixtures/releases")
const PERSON = newPerson({ email: "wren@example.test", timezone: "Pacific/Chatham" })

const exportOf = async (base, tokens) => (await fetch(`${base}/export`, { headers: bearer(tokens) })).text()
const recordsIn = (text) => {
  const { exported_at, format_version, ...records } = JSON.parse(text)
  return records
}

describe.each(readdirSync(RELEASES))("release %s", (release) => {
  const exported = readFileSync(join(RELEASES, release, "export.json"), "utf8")

  // A later release may add fields and kinds of record, but may not lose or change one.
  const expectWhole = async (base, tokens) => {
    expect(recordsIn(await exportOf(base, tokens))).toMatchObject(recordsIn(exported))
    const crm = await connect(base, tokens)
    expect(await crm.call("contact_get", { contact_id: "ilse@marrow.test" })).toMatchObject({
      name: "Ilse Marrow",
      food_preferences: { allergies: ["sesame"] },
      debt_summary: [{ net_balance: -60 }]
    })
    expect((await crm.call("global_search", { query: "accordion" })).data).toMatchObject([
      { contact_name: "Ilse Marrow" }
    ])
    expect(await crm.call("contact_restore", { contact_id: "Zofia" })).toMatchObject({ name: "Zofia Łęcka" })
  }

  it("left a data folder that opens whole", async () => {
    const dataDir = scratchFolder()
    cpSync(join(RELEASES, release, "data"), dataDir, { recursive: true })
    const { base } = await startServer({ dataDir })
    const tokens = await signIn(base, PERSON)
    if (release === "0.1.0") {
      const crm = await connect(base, tokens)
      expect(await crm.call("change_manage", { action: "list" })).toMatchObject({ total: 0 })
    }
    await expectWhole(base, tokens)
  })

  it("made an export that restores whole", async () => {
    const { base } = await startServer()
    const tokens = await signUp(base)
    const report = await (
      await fetch(`${base}/import`, { method: "POST", headers: bearer(tokens), body: exported })
    ).json()
    expect(report).toMatchObject({ skipped: [], warnings: [] })
    await expectWhole(base, tokens)
  })
})

const everything = Effect.gen(function* () {
  const { contact, other } = yield* seedEveryRecord
  const leaving = yield* addPerson("Zofia Łęcka", { birthday: "--02-29", keep_in_touch_days: 14 })
  yield* giveEveryRecord(leaving.id, other.id)
  yield* call("contact_delete", { contact_id: leaving.id })
  yield* call("contact_merge", {
    primary_contact_id: other.id,
    secondary_contact_id: (yield* addPerson("Theo Brandvold")).id
  })
  yield* manage("relationship", "define_type", { relationship_type: "landlord", inverse_type: "tenant" })
  yield* manage("relationship", "add", {
    contact_id: contact.id,
    relationship_type: "landlord",
    related_contact_id: "me"
  })
  yield* manage("settings", "update", { inactivity_days: 45, default_currency: "NZD" })
  yield* call("contact_update", { contact_id: other.id, company: "Fjord Ferries" })
  yield* call("contact_update", { contact_id: other.id, company: "Aurora Reeds" })
  yield* manage("debt", "create", { contact_id: other.id, direction: "they_owe_me", item: "Tent" })
  const loan = yield* manage("debt", "create", { contact_id: other.id, direction: "i_owe_them", amount: 30 })
  yield* manage("debt", "repay", { id: loan.id, amount: 10 })
  const wedding = { event_type: "got_married", title: "Wedding", occurred_at: "--09-09", is_yearly: true }
  yield* manage("life_event", "create", { contact_id: other.id, ...wedding })
  const tuning = { title: "Tune it", reminder_date: "2031-06-01", time: "15:00", days_before: [7, 1] }
  yield* manage("reminder", "create", { contact_id: other.id, ...tuning })
  yield* addPerson("Lan Qiu", { birthday: "--04-08", birthday_calendar: "chinese", relationship: "grandmother" })
  yield* put("odile.vcf", cardOf("Odile Fenn", "X-RINGTONE:marimba", "NOTE:From the phone"))
  yield* call("data_import", { content: "Name,Phone\n王小明,+86 10 5555 0100\n" })
})

it.runIf(process.env.SAVE_RELEASE)(`saves the fixture of ${version}`, async () => {
  const server = await startServer()
  const tokens = await signUp(server.base, PERSON)
  await inCrm(server.dataDir, everything)
  for (const words of ["app-password --name=Phone", "channel add ntfy https://ntfy.example.test/wren"]) {
    const args = ["account", ...words.split(" "), `--account=${PERSON.email}`, `--data-dir=${server.dataDir}`]
    expect(await runCommand(args)).toMatchObject({ code: 0 })
  }
  const exported = await exportOf(server.base, tokens)
  await server.stop()
  expect(Object.entries(recordsIn(exported)).filter(([, records]) => records.length === 0)).toEqual([])
  mkdirSync(join(RELEASES, version))
  writeFileSync(join(RELEASES, version, "export.json"), exported)
  cpSync(server.dataDir, join(RELEASES, version, "data"), { recursive: true })
})
