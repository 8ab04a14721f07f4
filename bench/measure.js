import { closeSync, fsyncSync, openSync, writeSync } from "node:fs"
import { join } from "node:path"
import { scratchFolder } from "./processes.js"

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))]
export const median = (values) => percentile(values, 0.5)

export const timed = async (work) => {
  const started = performance.now()
  await work()
  return performance.now() - started
}

export const range = (count) => Array.from({ length: count }, (_, index) => index)

/** The results of `count` runs, one after another. */
export const repeat = async (count, work) => {
  const results = []
  for (let index = 0; index < count; index++) results.push(await work(index))
  return results
}

/** Appending a page to a file and waiting for the disk, which no durable write can avoid. */
export const fsyncMillis = async () => {
  const file = openSync(join(scratchFolder(), "probe"), "w")
  const times = await repeat(200, () => timed(() => (writeSync(file, Buffer.alloc(4096)), fsyncSync(file))))
  closeSync(file)
  return median(times)
}

export const rounded = (value) =>
  (Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(2))).toLocaleString("en")

export const printTable = (header, rows) =>
  console.log(`${[header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`)
