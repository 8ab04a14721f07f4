// Runs before `npm start` and `npm test`, so that both work on a fresh clone. It imports only Node's own modules.
import { execSync } from "node:child_process"
import { statSync } from "node:fs"

const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

if (modifiedAt("node_modules/.package-lock.json") < modifiedAt("package-lock.json")) {
  console.error("Installing dependencies. The first time, this can take a few minutes.")
  // Installing ends with the `prepare` script, which builds.
  execSync("npm ci --include=dev", { stdio: ["ignore", 2, 2] })
} else {
  await import("./build.js")
}
