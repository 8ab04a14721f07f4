import { randomBytes } from "node:crypto"
import { setTimeout } from "node:timers/promises"
import { bearer, signUp } from "../test/fixtures/oauth.ts"
import { connect, send } from "./client.js"
import { percentile, printTable, range, rounded, timed } from "./measure.js"
import { vcardAt } from "./people.js"
import { startMob } from "./processes.js"

const CARDS = 10_000

/** Times some work, while another account calls twenty times a second. */
export const besideAnother = async (mob, work) => {
  const other = await connect(mob.base, await signUp(mob.base))
  await other.call("contact_list")
  let isDone = false
  const timing = timed(() => work().finally(() => (isDone = true)))
  const waits = []
  while (!isDone) waits.push(await setTimeout(50).then(() => timed(() => other.call("contact_list"))))
  return { millis: await timing, longestWait: percentile(waits, 1) }
}

const transfer = async (mob, label, count, request) => {
  const { millis, longestWait } = await besideAnother(mob, async () => {
    const { status, text } = await request()
    if (status !== 200) throw new Error(`${label} answered ${status}: ${text}`)
  })
  const seconds = millis / 1000
  return [
    label,
    `${rounded(seconds)} s`,
    rounded(count / seconds),
    `${rounded(longestWait)} ms`,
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
