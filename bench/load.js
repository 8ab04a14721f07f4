import { randomBytes } from "node:crypto"
import { setTimeout } from "node:timers/promises"
import { bearer, signUp } from "../test/fixtures/oauth.ts"
import { connect, send } from "./client.js"
import { median, percentile, printTable, range, repeat, rounded, timed } from "./measure.js"
import { personAt, sentenceAt, vcardAt } from "./people.js"
import { startMob } from "./processes.js"

const ACCOUNTS = 200
const CALLS_EACH = 50
const CARDS = 10_000

/** Every account calls without a pause, and one call in five is a write. */
export const benchmarkLoad = async () => {
  const mob = await startMob()
  const crms = await repeat(ACCOUNTS, async () => {
    const crm = await connect(mob.base, await signUp(mob.base))
    return { ...crm, people: (await crm.call("batch_create_contacts", { contacts: range(50).map(personAt) })).data }
  })
  const callAt = ({ call, people }, index) => {
    const { id: contact_id, last_name } = people[index % people.length]
    const mix = [
      ["contact_get", { contact_id }],
      ["contact_list"],
      ["global_search", { query: last_name }],
      ["upcoming_birthdays"],
      ["note_manage", { action: "create", contact_id, body: sentenceAt(index, 20) }]
    ]
    return call(...mix[index % mix.length])
  }
  const everyoneCalls = (count) =>
    Promise.all(crms.map((crm, offset) => repeat(count, (index) => timed(() => callAt(crm, index + offset)))))
  // The first round opens the connections, which a busy Node accepts only one at a time.
  await everyoneCalls(5)
  let times
  const total = await timed(async () => (times = (await everyoneCalls(CALLS_EACH)).flat()))
  await mob.stop()
  printTable(
    ["Accounts at once", "Calls a second", "Median", "99th percentile"],
    [
      [
        ACCOUNTS,
        rounded((times.length / total) * 1000),
        `${rounded(median(times))} ms`,
        `${rounded(percentile(times, 0.99))} ms`
      ]
    ]
  )
}

/** Times one request, while another account calls twenty times a second. */
const transfer = async (mob, label, count, request) => {
  const other = await connect(mob.base, await signUp(mob.base))
  await other.call("contact_list")
  let isDone = false
  const work = timed(async () => {
    const { status, text } = await request().finally(() => (isDone = true))
    if (status !== 200) throw new Error(`${label} answered ${status}: ${text}`)
  })
  const waits = []
  while (!isDone) waits.push(await setTimeout(50).then(() => timed(() => other.call("contact_list"))))
  const seconds = (await work) / 1000
  return [
    label,
    `${rounded(seconds)} s`,
    rounded(count / seconds),
    `${rounded(percentile(waits, 1))} ms`,
    `${rounded((await mob.probe()).peak / 1e6)} MB`
  ]
}

export const benchmarkFiles = async () => {
  const rows = []
  const photo = () =>
    `PHOTO;ENCODING=b;TYPE=JPEG:\r\n /9j/${randomBytes(74_900).toString("base64").replace(/.{74}/g, "$&\r\n ")}`
  const files = [
    ["Import 10,000 vCards", CARDS, range(CARDS).map((index) => vcardAt(index)), ["json", "vcard", "csv", "ics"]],
    [
      "Import 100 MiB of vCards with photos",
      1000,
      range(1000).map((index) => vcardAt(index, [photo()])),
      ["json", "vcard"]
    ]
  ]
  for (const [label, count, cards, formats] of files) {
    const mob = await startMob()
    const headers = bearer(await signUp(mob.base))
    const body = Buffer.from(cards.join(""))
    rows.push(await transfer(mob, label, count, () => send("POST", `${mob.base}/import`, headers, body)))
    for (const format of formats)
      rows.push(
        await transfer(mob, `Export them as ${format}`, count, () =>
          send("GET", `${mob.base}/export?format=${format}`, headers)
        )
      )
    await mob.stop()
  }
  printTable(["Files", "Time", "Contacts a second", "Another account's slowest call", "Peak memory so far"], rows)
}
