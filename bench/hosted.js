// The same calls on SQLite and on PostgreSQL, in a server of the benchmark's own that waits for the disk as SQLite does.
import { existsSync, readFileSync } from "node:fs"
import { setTimeout } from "node:timers/promises"
import { signUp } from "../test/fixtures/oauth.ts"
import { createDatabase, query, startCluster } from "../test/fixtures/postgres/cluster.js"
import { startRelay } from "../test/fixtures/postgres/relay.js"
import { READS, seededServer } from "./calls.js"
import { connect } from "./client.js"
import { median, printTable, range, repeat, rounded, timed } from "./measure.js"
import { below, personAt, sentenceAt, vcardAt } from "./people.js"
import { runMob, startMob, startWorker } from "./processes.js"

const WARM_UP_ROUNDS = 100
const ROUNDS = 200
const CPU_ROUNDS = 50
const SMALL_CRM = 50
const IMPORTS = 8

const CALLS = [
  ...READS.map(([label, , , callFor]) => [label, callFor]),
  ["Add a note", ({ id }, round) => ["note_manage", { action: "create", contact_id: id, body: sentenceAt(round, 20) }]],
  [
    "Log a call",
    ({ id }) => ["activity_manage", { action: "create", type: "phone_call", participant_contact_ids: [id] }]
  ],
  ["`contact_create`", (_, round) => ["contact_create", personAt(1e6 + round)]]
]

/** For each call, its median on each CRM by `measure`. The CRMs take turns, so all meet the same machine. */
const compare = async (crms, ids, { from = -WARM_UP_ROUNDS, to = ROUNDS, measure = timed, summary = median } = {}) => {
  const figures = CALLS.map(() => crms.map(() => []))
  for (let round = from; round < to; round++)
    for (const [row, [, callFor]] of CALLS.entries()) {
      const index = below(ids.length, round, row)
      const call = callFor({ id: ids[index], ...personAt(index) }, round)
      for (const [column, crm] of crms.entries()) {
        const figure = await measure(() => crm.call(...call))
        if (round >= 0) figures[row][column].push(figure)
      }
    }
  return figures.map((row) => row.map((values) => summary(values)))
}

const comparisonRow = ([first, second], row) => [
  CALLS[row][0],
  rounded(first),
  rounded(second),
  `${rounded(second / first)}×`
]

const megabytesIn = async (url) =>
  (await query(url, "SELECT pg_database_size(current_database()) / 1e6::float AS size"))[0].size

/** A new database with all that a data folder holds. */
const restored = async (cluster, dataDir) => {
  const { url } = await createDatabase(cluster.url)
  await runMob("restore", dataDir, `--database-url=${url}`)
  await query(url, "VACUUM ANALYZE")
  return url
}

/** With the rate limit on, as it is by default, since counting a call is a trip to the database. */
const serve = (url, ...flags) => startMob([`--database-url=${url}`, "--rate-limit=1000000", ...flags])

/** Answers are held back, so that what is sent without waiting shares a trip. Chores only add trips, so the least counts. */
const tripsOf = async (url, { tokens, ids }) => {
  const relay = await startRelay(url, { delayMillis: 10 })
  const mob = await serve(relay.url, "--workers=0")
  const measure = async (call) => {
    const before = relay.trips
    await call()
    return relay.trips - before
  }
  const trips = await compare([await connect(mob.base, tokens)], ids, {
    from: ROUNDS,
    to: ROUNDS + 9,
    measure,
    summary: (counts) => Math.min(...counts)
  })
  await mob.stop()
  relay.close()
  return trips
}

const largeAccount = async (cluster, size) => {
  const local = await seededServer(size)
  const url = await restored(cluster, local.dataDir)
  const megabytes = await megabytesIn(url)
  const hosted = await serve(url)
  const times = await compare(
    await Promise.all([local, hosted].map(({ base }) => connect(base, local.tokens))),
    local.ids
  )
  await Promise.all([local.stop(), hosted.stop()])
  const trips = await tripsOf(url, local)
  printTable(
    [`${rounded(size)} contacts`, "SQLite, ms", "PostgreSQL, ms", "Ratio (target 3×)", "Round trips"],
    times.map((figures, row) => [...comparisonRow(figures, row), trips[row]])
  )
  console.log(`The database took ${rounded(megabytes)} MB.\n`)
}

/** Gives CRM 1 that many twins, each with ids and lexemes of its own. Signing them up and filling them would take an hour. */
const addTwins = (url, count) =>
  query(
    url,
    `BEGIN; SET CONSTRAINTS ALL DEFERRED;
    INSERT INTO accounts (id, name, email, timezone, created_at)
      SELECT 'twin' || n, name, n || email, timezone, created_at FROM accounts, generate_series(1, ${count}) n;
    INSERT INTO crms (account_id) SELECT id FROM accounts WHERE id LIKE 'twin%';
    DO $do$ DECLARE shared record; BEGIN
      FOR shared IN SELECT table_name, string_agg(
          format(CASE WHEN column_name ~ '(^|_)id$' THEN 't.%I || c.number' ELSE 't.%I' END, column_name),
          ',' ORDER BY ordinal_position) AS columns
        FROM information_schema.columns WHERE table_schema = 'mob_crm' AND table_name <> 'search_index' GROUP BY table_name
      LOOP EXECUTE format('INSERT INTO mob_shared.%1$I SELECT c.number, %2$s FROM crms c, mob_shared.%1$I t
        WHERE c.number > 1 AND t.crm = 1 ORDER BY c.number', shared.table_name, shared.columns);
      END LOOP;
    END $do$;
    INSERT INTO mob_shared.search_index
      SELECT c.number, t.number, regexp_replace(words::text, $$(^| )'1$$, $$\\1'$$ || c.number, 'g')::tsvector
      FROM crms c, mob_shared.search_index t WHERE c.number > 1 AND t.crm = 1 ORDER BY c.number;
    ANALYZE; COMMIT;`
  )

/** Of the processes that serve a database. Only Linux tells it. */
const databaseCpuMillis = async (url) => {
  const backends = await query(
    url,
    "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'mob'"
  )
  const nanosOf = ({ pid }) =>
    existsSync(`/proc/${pid}/schedstat`) ? parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8")) : NaN
  return backends.reduce((sum, backend) => sum + nanosOf(backend) / 1e6, 0)
}

/** Of the replica and of the database, as the mean of all the calls. */
const cpuMillisPerCall = async (url, mob, crm, ids) => {
  const used = async () => [await mob.cpuMillis(), await databaseCpuMillis(url)]
  const before = await used()
  await compare([crm], ids, { from: ROUNDS, to: ROUNDS + CPU_ROUNDS })
  return (await used()).map((millis, place) => rounded((millis - before[place]) / CPU_ROUNDS / CALLS.length))
}

const smallAccount = async (cluster, others) => {
  const local = await seededServer(SMALL_CRM)
  await local.stop()
  const urls = await repeat(2, () => restored(cluster, local.dataDir))
  await addTwins(urls[1], others)
  await query(urls[1], "VACUUM ANALYZE")
  const [alone, crowded] = await Promise.all(urls.map(megabytesIn))
  const servers = await Promise.all(urls.map((url) => serve(url)))
  const crms = await Promise.all(servers.map(({ base }) => connect(base, local.tokens)))
  const times = await compare(crms, local.ids)
  const [own, databases] = await cpuMillisPerCall(urls[1], servers[1], crms[1], local.ids)
  await Promise.all(servers.map(({ stop }) => stop()))
  printTable(
    [`${SMALL_CRM} contacts`, "Alone, ms", `Among ${rounded(others)} others, ms`, "Ratio (target 1×)"],
    times.map(comparisonRow)
  )
  console.log(`Each of the others took ${rounded((crowded - alone) / others)} MB.`)
  console.log(`A call took ${own} ms of the replica's CPU, and ${databases} ms of the database's.\n`)
}

const queueOfImports = async (cluster, cards, workerCount) => {
  const { url } = await createDatabase(cluster.url)
  const mob = await serve(url, "--workers=0")
  const crms = await repeat(IMPORTS, async () => connect(mob.base, await signUp(mob.base)))
  const workers = await repeat(workerCount, () => startWorker([`--database-url=${url}`, "--workers=1"]))
  const content = range(cards)
    .map((index) => vcardAt(index))
    .join("")
  const millis = await timed(async () => {
    for (const crm of crms) await crm.rpc("tools/call", { name: "data_import", arguments: { content }, task: {} })
    while ((await query(url, "SELECT 1 FROM jobs WHERE status = 'working' LIMIT 1")).length > 0) await setTimeout(250)
  })
  for (const crm of crms) {
    const { total_contacts } = await crm.call("data_statistics")
    if (total_contacts !== cards) throw new Error(`An import of ${cards} cards made ${total_contacts} contacts.`)
  }
  await Promise.all([mob, ...workers].map(({ stop }) => stop()))
  return [workerCount, `${rounded(millis / 1000)} s`, rounded((IMPORTS * cards * 1000) / millis)]
}

/** The other sizes follow from `size`: at 10,000 contacts, 2,000 other accounts and imports of 2,000 cards. */
export const benchmarkHosted = async (size) => {
  const cluster = await startCluster({ durable: true })
  const fifth = Math.ceil(size / 5)
  console.log(`PostgreSQL ${(await query(cluster.url, "SHOW server_version"))[0].server_version}\n`)
  await largeAccount(cluster, size)
  await smallAccount(cluster, fifth)
  printTable(
    [`Workers, for ${IMPORTS} imports of ${rounded(fifth)} vCards`, "Time", "Contacts a second"],
    await repeat(2, (index) => queueOfImports(cluster, fifth, index + 1))
  )
  await cluster.remove()
}
