// This version beside 0.1.0.
import { bearer, signUp } from "../test/fixtures/oauth.ts"
import { connect, send } from "./client.js"
import { sideBySide } from "./first-release.js"
import { settled } from "./footprint.js"
import { median, printTable, range, repeat, rounded, timed } from "./measure.js"
import { personAt, sentenceAt, vcardAt } from "./people.js"

const ACCOUNTS = 200
const CALLS_EACH = 50

/** Every account calls without a pause, and one call in five is a write. */
const callsASecond = async (mob) => {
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
    Promise.all(crms.map((crm, offset) => repeat(count, (index) => callAt(crm, index + offset))))
  // The first round opens the connections, which a busy Node accepts only one at a time.
  await everyoneCalls(5)
  return (ACCOUNTS * CALLS_EACH * 1000) / (await timed(() => everyoneCalls(CALLS_EACH)))
}

const importSeconds = async (mob) => {
  const headers = bearer(await signUp(mob.base))
  const body = Buffer.from(
    range(10_000)
      .map((index) => vcardAt(index))
      .join("")
  )
  const millis = await timed(async () => {
    const { status, text } = await send("POST", `${mob.base}/import`, headers, body)
    if (status !== 200) throw new Error(`The import answered ${status}: ${text}`)
  })
  return millis / 1000
}

const ROWS = [
  ["Import 10,000 vCards, in seconds", "at most 0.5×", 5, importSeconds],
  [`${ACCOUNTS} accounts at once, calls a second`, "at least 2×", 1, callsASecond],
  ["Start to ready, in seconds", "at most 1×", 15, (mob) => mob.startMillis / 1000],
  ["Idle memory, in MB", "at most 1×", 5, async (mob) => (await settled(mob)).rss / 1e6]
]

export const benchmarkVersions = async () => {
  const rows = []
  for (const [label, target, runs, measure] of ROWS) {
    const [before, now] = (await sideBySide(runs, measure)).map(median)
    rows.push([label, rounded(before), rounded(now), `${(now / before).toFixed(2)}×`, target])
  }
  printTable(["Side by side", "0.1.0", "Now", "Ratio", "Target"], rows)
}
