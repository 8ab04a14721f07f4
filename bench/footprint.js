import { setTimeout } from "node:timers/promises"
import { signIn, signUp } from "../test/fixtures/oauth.ts"
import { closeConnections, connect } from "./client.js"
import { printTable, repeat, rounded } from "./measure.js"
import { startMob } from "./processes.js"

const MB = 1e6

export const settled = async (mob) => {
  closeConnections()
  await setTimeout(500)
  return mob.probe()
}

/** What each of `count` more of something costs, once the first few have warmed the process up. */
const growthPer = async (mob, count, add) => {
  await repeat(count / 4, add)
  const before = await settled(mob)
  await repeat(count, add)
  const after = await settled(mob)
  await mob.stop()
  return Math.max(after.rss - before.rss, after.heapUsed - before.heapUsed) / count
}

const visit = async (mob, tokens) => {
  const crm = await connect(mob.base, tokens)
  await crm.call("contact_list")
  return crm
}

const idleSession = async () => {
  const mob = await startMob()
  const accounts = await repeat(20, () => signUp(mob.base))
  const bytes = await growthPer(mob, 1600, (index) => visit(mob, accounts[index % accounts.length]))
  return ["An idle session", `${rounded(bytes / 1000)} KB`, "100 KB"]
}

const emptyGuest = async () => {
  const mob = await startMob(["--forgetful"])
  return [
    "An empty forgetful CRM",
    `${rounded((await growthPer(mob, 600, async () => visit(mob, await signIn(mob.base)))) / MB)} MB`,
    "1 MB"
  ]
}

/** Fails the benchmark if what came and went left something behind. */
const churn = async (label, mob, count, comeAndGo) => {
  await repeat(count / 4, comeAndGo)
  const before = await settled(mob)
  await repeat(count, comeAndGo)
  const after = await settled(mob)
  await mob.stop()
  if (after.files > before.files || after.timers > before.timers || after.heapUsed > before.heapUsed + 4 * MB)
    process.exitCode = 1
  const change = (key, unit = 1) => `${rounded(before[key] / unit)} → ${rounded(after[key] / unit)}`
  return [`${rounded(count)} ${label}`, change("heapUsed", MB), change("rss", MB), change("files"), change("timers")]
}

const sessionChurn = async () => {
  const mob = await startMob()
  const tokens = await signUp(mob.base)
  return churn("sessions", mob, 10_000, async () => (await visit(mob, tokens)).close())
}

const guestChurn = async () => {
  const mob = await startMob(["--forgetful"])
  return churn("forgetful CRMs", mob, 2000, async () => {
    const tokens = await signIn(mob.base)
    await visit(mob, tokens)
    await (
      await fetch(`${mob.base}/revoke`, { method: "POST", body: new URLSearchParams({ token: tokens.access_token }) })
    ).text()
  })
}

export const benchmarkFootprint = async () =>
  printTable(["Footprint", "Measured", "Target"], [await idleSession(), await emptyGuest()])

export const benchmarkChurn = async () =>
  printTable(
    ["Come and gone", "Heap, MB", "Resident, MB", "Open files", "Timers"],
    [await sessionChurn(), await guestChurn()]
  )
