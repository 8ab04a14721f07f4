// Preloaded into the server, to tell the benchmark what the process holds.
import { readdirSync } from "node:fs"
import { setTimeout } from "node:timers/promises"

process.on("message", async (question) => {
  if (question === "cpu") return process.send(process.cpuUsage())
  for (let round = 0; round < 3; round++) await setTimeout(50, globalThis.gc())
  const { rss, heapUsed } = process.memoryUsage()
  const timers = process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length
  process.send({
    rss,
    heapUsed,
    timers,
    files: readdirSync("/dev/fd").length,
    peak: process.resourceUsage().maxRSS * 1024
  })
})
process.channel.unref()
