// npm run bench [-- PART… SIZE…], such as `npm run bench -- calls 10000`. It prints Markdown tables.
import { cpus } from "node:os"
import { benchmarkCalls } from "./calls.js"
import { benchmarkFiles } from "./files.js"
import { benchmarkChurn, benchmarkFootprint } from "./footprint.js"
import { benchmarkHosted } from "./hosted.js"
import { benchmarkSync } from "./sync.js"
import { benchmarkVersions } from "./versions.js"

const words = process.argv.slice(2)
const sizes = words.map(Number).filter(Boolean)
const PARTS = {
  calls: () => benchmarkCalls(sizes.length > 0 ? sizes : [10_000, 100_000]),
  versions: benchmarkVersions,
  footprint: benchmarkFootprint,
  files: benchmarkFiles,
  sync: () => benchmarkSync(sizes.length > 0 ? sizes : [1000, 2000, 10_000]),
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
