// npm run bench [-- PART… SIZE…], such as `npm run bench -- calls 1000 10000`. It prints Markdown tables.
import { cpus } from "node:os"
import { benchmarkCalls } from "./calls.js"
import { benchmarkChurn, benchmarkFootprint } from "./footprint.js"
import { benchmarkHosted } from "./hosted.js"
import { benchmarkFiles, benchmarkLoad } from "./load.js"

const words = process.argv.slice(2)
const sizes = words.map(Number).filter(Boolean)
const PARTS = {
  calls: () => benchmarkCalls(sizes.length > 0 ? sizes : [1000, 10_000, 100_000]),
  footprint: benchmarkFootprint,
  files: benchmarkFiles,
  load: benchmarkLoad,
  churn: benchmarkChurn,
  hosted: () => benchmarkHosted(sizes[0] ?? 10_000)
}
const chosen = words.filter((word) => !Number(word))
const unknown = chosen.find((word) => !Object.hasOwn(PARTS, word))
if (unknown !== undefined) {
  console.error(`${unknown} is not a part of the benchmark. The parts are: ${Object.keys(PARTS).join(", ")}.`)
  process.exit(2)
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`)
for (const part of chosen.length > 0 ? chosen : Object.keys(PARTS)) await PARTS[part]()
process.exit()
