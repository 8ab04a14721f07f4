// Runs before `npm start` and `npm test`, so that both work on a fresh clone. It imports only Node's own modules.
import { spawnSync } from "node:child_process"
import { existsSync, readFileSync } from "node:fs"

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined)

// By version, not by the files' times, which a checkout or a copy changes without changing anything else.
const isInstalled = () =>
  Object.entries(readJson("package-lock.json").packages).every(
    ([folder, { version, optional }]) => optional || !folder || readJson(`${folder}/package.json`)?.version === version
  )

// They do not after an install that was cut short or ran no scripts, or under another version of Node.
const addonsLoad = () =>
  spawnSync(process.execPath, ["-e", 'require("bcrypt"); require("better-sqlite3")(":memory:")']).status === 0

const npm = (command, reason) => {
  console.error(`${reason} This can take a few minutes if SQLite has to be compiled.`)
  // npm's output goes to standard error, since standard output may be about to carry MCP.
  if (spawnSync(`npm ${command}`, { shell: true, stdio: ["ignore", 2, 2] }).status === 0) return
  console.error(`npm ${command} failed. Compiling SQLite needs Python, make and a C++ compiler.`)
  process.exit(1)
}

if (!isInstalled()) npm("ci --include=dev --no-audit --no-fund", "Installing dependencies.")
if (!addonsLoad()) npm("rebuild bcrypt better-sqlite3", "Building the native addons for this version of Node.")
await import("./build.js")
