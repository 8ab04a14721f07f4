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

const ECHOES_A_CALL = 9

/** Each with its target in echoes at 10,000 contacts, and the most growth from there to 100,000. */
export const READS = [
  ["`contact_get`", 10, 1.5, ({ id }) => ["contact_get", { contact_id: id }]],
  ["`contact_list`", 7, 1.5, () => ["contact_list"]],
  ["`contact_timeline`", 7, 1.5, ({ id }) => ["contact_timeline", { contact_id: id }]],
  ["`global_search`, a surname", 7, 1.5, ({ last_name }) => ["global_search", { query: last_name }]],
  ["`upcoming_birthdays`", 7, 1.5, () => ["upcoming_birthdays"]],
  ["`agenda`", 10, 1.5, () => ["agenda"]],
  ["`contacts_needing_attention`", 10, 1.5, () => ["contacts_needing_attention"]],
  ["`prime`", 14, 1.5, () => ["prime"]],
  ["`global_search`, a word in a tenth of the records", 20, 2, () => ["global_search", { query: COMMON_WORD }]]
]
const ROWS = [...READS, [ADD_NOTE, 10, 1.5], [DUPLICATES]]

export const seededServer = async (size) => {
  const empty = await startMob()
  const tokens = await signUp(empty.base)
  await empty.stop()
  const accounts = join(empty.dataDir, "accounts")
  const ids = await seed(join(accounts, readdirSync(accounts)[0]), size)
  return { ...(await startMob([], empty.dataDir)), tokens, ids }
}

/** The median of each call and of the echoes that follow it, so that both meet the same machine, and its CPU time. */
const timeCalls = async (mob, version, echo, fsync) => {
  const { ids } = mob
  const crm = await connect(mob.base, mob.tokens, version)
  const runs = new Map(ROWS.map(([label]) => [label, { calls: [], echoes: [] }]))
  const time = async (label, call, isKept = true) => {
    const millis = await timed(() => crm.call(...call))
    const echoes = await repeat(ECHOES_A_CALL, () => timed(echo))
    if (!isKept) return
    runs.get(label).calls.push(label === ADD_NOTE ? millis - fsync : millis)
    runs.get(label).echoes.push(...echoes)
  }
  const someone = (round, salt) => {
    const index = below(ids.length, round, salt)
    return { id: ids[index], ...personAt(index) }
  }
  const noteFor = ({ id }, round) => ["note_manage", { action: "create", contact_id: id, body: sentenceAt(round, 20) }]

  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [salt, [label, , , callFor]] of READS.entries()) {
      await time(ADD_NOTE, noteFor(someone(round, 100 + salt), round), round >= 0)
      await time(label, callFor(someone(round, salt)), round >= 0)
    }
  }
  const cpu = new Map()
  for (const [label, , , callFor] of [...READS, [ADD_NOTE, 0, 0, noteFor]]) {
    const before = await mob.cpuMillis()
    await repeat(ROUNDS, (round) => crm.call(...callFor(someone(round, 200), round)))
    cpu.set(label, ((await mob.cpuMillis()) - before) / ROUNDS)
  }
  // A new contact before each, so that none is answered from the scan before.
  await repeat(3, async (round) => {
    await crm.call("contact_create", personAt(ids.length + below(1e6, round, Math.floor(performance.now()))))
    await time(DUPLICATES, ["contact_find_duplicates"])
  })
  const millis = (label) => median(runs.get(label).calls)
  return {
    millis,
    echoes: (label) => millis(label) / median(runs.get(label).echoes),
    cpuMillis: (label) => cpu.get(label),
    echoMillis: median([...runs.values()].flatMap(({ echoes }) => echoes))
  }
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
    runs.set(size, await timeCalls(mob, undefined, echo, fsync))
    if (size === 10_000) runs.set(STATELESS, await timeCalls(mob, STATELESS, echo, fsync))
    await mob.stop()
  }
  await echoServer.stop()

  const [usual, largest] = [runs.get(10_000), runs.get(100_000)]
  const cell = (value, unit = "") => (value === undefined ? "" : rounded(value) + unit)
  printTable(
    [
      "Call, in echoes",
      ...[...runs.keys()].map((key) => (key === STATELESS ? "10,000, revision 2026" : rounded(key))),
      "Target",
      "Growth",
      "Most growth",
      "10,000, in ms",
      "CPU, in ms"
    ],
    ROWS.map(([label, target, growth]) => [
      label,
      ...[...runs.values()].map((run) => rounded(run.echoes(label))),
      cell(target),
      cell(usual && largest && largest.echoes(label) / usual.echoes(label), "×"),
      cell(growth, "×"),
      cell(usual?.millis(label)),
      cell(usual?.cpuMillis(label))
    ])
  )
  console.log(
    `One echo took ${[...runs.values()].map((run) => rounded(run.echoMillis)).join(", ")} ms, and one fsync ${rounded(fsync)} ms.\n`
  )
}
