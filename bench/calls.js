import { readdirSync } from "node:fs"
import { join } from "node:path"
import { signUp } from "../test/fixtures/oauth.ts"
import { connect, send, STATELESS } from "./client.js"
import { fsyncMillis, median, printTable, repeat, rounded, timed } from "./measure.js"
import { below, COMMON_WORD, personAt, sentenceAt } from "./people.js"
import { launch, startMob } from "./processes.js"
import { seed } from "./seed.js"

const WARM_UP_ROUNDS = 150
const ROUNDS = 200
const ADD_NOTE = "Add a note, beyond one fsync"
const DUPLICATES = "`contact_find_duplicates`"

/** Each with its target in echoes at 10,000 contacts, and the most growth from 1,000. */
export const READS = [
  ["`contact_get`", 15, 2, ({ id }) => ["contact_get", { contact_id: id }]],
  ["`contact_list`", 15, 2, () => ["contact_list"]],
  ["`contact_timeline`", 15, 2, ({ id }) => ["contact_timeline", { contact_id: id }]],
  ["`global_search`, a surname", 15, 2, ({ last_name }) => ["global_search", { query: last_name }]],
  ["`upcoming_birthdays`", 15, 2, () => ["upcoming_birthdays"]],
  ["`global_search`, a word in a tenth of the records", 40, 10, () => ["global_search", { query: COMMON_WORD }]],
  ["`prime`", 40, 10, () => ["prime"]],
  ["`contacts_needing_attention`", 40, 10, () => ["contacts_needing_attention"]]
]
const ROWS = [...READS, [ADD_NOTE, 8, 2], [DUPLICATES, 12_000, 15]]

export const seededServer = async (size) => {
  const empty = await startMob()
  const tokens = await signUp(empty.base)
  await empty.stop()
  const accounts = join(empty.dataDir, "accounts")
  const ids = await seed(join(accounts, readdirSync(accounts)[0]), size)
  return { ...(await startMob([], empty.dataDir)), tokens, ids }
}

/** The median of each call, in echoes. Echoes are timed between the calls, so both meet the same machine. */
const timeCalls = async (crm, ids, echo, fsync) => {
  const times = new Map([...ROWS.map(([label]) => [label, []]), ["echo", []]])
  const someone = (round, salt) => {
    const index = below(ids.length, round, salt)
    return { id: ids[index], ...personAt(index) }
  }
  const addNote = (round, salt) =>
    crm.call("note_manage", { action: "create", contact_id: someone(round, salt).id, body: sentenceAt(round, 20) })
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const record = (label, millis) => round >= 0 && times.get(label).push(millis)
    for (const [salt, [label, , , callFor]] of READS.entries()) {
      const call = callFor(someone(round, salt))
      record(ADD_NOTE, (await timed(() => addNote(round, 100 + salt))) - fsync)
      record(label, await timed(() => crm.call(...call)))
    }
    for (let count = 0; count < 20; count++) record("echo", await timed(echo))
  }
  // A new contact before each, so that none is answered from the scan before.
  await repeat(3, async (round) => {
    await crm.call("contact_create", personAt(ids.length + below(1e6, round, Math.floor(performance.now()))))
    times.get(DUPLICATES).push(await timed(() => crm.call("contact_find_duplicates")))
  })
  const echoMillis = median(times.get("echo"))
  return { echoMillis, echoes: (label) => median(times.get(label)) / echoMillis }
}

export const benchmarkCalls = async (sizes) => {
  const echoServer = await launch("bench/echo.js")
  const message = JSON.stringify({
    jsonrpc: "2.0",
    id: 1,
    method: "tools/call",
    params: { name: "contact_list", arguments: {} }
  })
  const echo = async () =>
    JSON.parse((await send("POST", echoServer.base, { "content-type": "application/json" }, message)).text)
  const fsync = await fsyncMillis()

  const runs = new Map()
  for (const size of sizes) {
    const mob = await seededServer(size)
    runs.set(size, await timeCalls(await connect(mob.base, mob.tokens), mob.ids, echo, fsync))
    if (size === 10_000)
      runs.set(STATELESS, await timeCalls(await connect(mob.base, mob.tokens, STATELESS), mob.ids, echo, fsync))
    await mob.stop()
  }
  await echoServer.stop()

  const millisOf = (label) =>
    runs.has(10_000) ? rounded(runs.get(10_000).echoes(label) * runs.get(10_000).echoMillis) : ""
  const growthOf = (label) =>
    runs.has(1000) && runs.has(10_000)
      ? `${rounded(runs.get(10_000).echoes(label) / runs.get(1000).echoes(label))}×`
      : ""
  printTable(
    [
      "Call, in echoes",
      ...[...runs.keys()].map((key) => (key === STATELESS ? "10,000, revision 2026" : rounded(key))),
      "Target",
      "10,000, in ms",
      "Growth",
      "Most growth"
    ],
    ROWS.map(([label, target, growth]) => [
      label,
      ...[...runs.values()].map((run) => rounded(run.echoes(label))),
      rounded(target),
      millisOf(label),
      growthOf(label),
      `${growth}×`
    ])
  )
  console.log(
    `One echo took ${[...runs.values()].map((run) => rounded(run.echoMillis)).join(", ")} ms, and one fsync ${rounded(fsync)} ms.\n`
  )
}
