import { execFile, spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { promisify } from "node:util"

const cleanups = []
process.on("exit", () => cleanups.reverse().forEach((cleanup) => cleanup()))
process.on("SIGINT", () => process.exit(1))

export const scratchFolder = () => {
  const folder = mkdtempSync(join(tmpdir(), "mob-bench-"))
  cleanups.push(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Runs Node until it prints its address, or that it is taking jobs. */
export const launch = async (...args) => {
  const started = performance.now()
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "ignore", "ipc"] })
  cleanups.push(() => child.kill("SIGKILL"))
  const base = await new Promise((resolve, reject) => {
    child.stdout.on("data", (chunk) => /http:\/\/127\.0\.0\.1:\d+|taking jobs/.exec(chunk)?.forEach(resolve))
    child.once("exit", () => reject(new Error(`node ${args.join(" ")} exited`)))
  })
  return {
    base,
    startMillis: performance.now() - started,
    /** What the process holds after collecting its garbage. */
    probe: async () => (child.send("probe"), await once(child, "message"))[0],
    /** The processor time that it has used so far. */
    cpuMillis: async () => {
      const [{ user, system }] = await (child.send("cpu"), once(child, "message"))
      return (user + system) / 1000
    },
    stop: async () => child.kill() && once(child, "exit")
  }
}

export const startMob = async (flags = [], dataDir = scratchFolder(), main = "dist/main.js") => ({
  dataDir,
  ...(await launch(
    "--expose-gc",
    "--import=./bench/probe.js",
    main,
    "serve",
    "--port=0",
    "--rate-limit=0",
    `--data-dir=${dataDir}`,
    ...flags
  ))
})

export const startWorker = (flags) => launch("dist/main.js", "worker", ...flags)

/** On a free loopback port, with no configuration but its storage folder. Gives nothing where it is not installed. */
export const startRadicale = async (folder) => {
  const version = spawnSync("radicale", ["--version"], { encoding: "utf8" }).stdout?.trim()
  if (!version) return undefined
  const flags = ["--config=", "--hosts=127.0.0.1:0", "--auth-type=none", `--storage-filesystem-folder=${folder}`]
  const child = spawn("radicale", [...flags, "--logging-level=info"], { stdio: ["ignore", "ignore", "pipe"] })
  cleanups.push(() => child.kill("SIGKILL"))
  const port = await new Promise((resolve, reject) => {
    child.stderr.on("data", (chunk) => /Listening on \S*:(\d+)/.exec(chunk)?.slice(1).forEach(resolve))
    child.once("exit", () => reject(new Error("Radicale exited")))
  })
  return { version, base: `http://127.0.0.1:${port}`, stop: async () => child.kill() && once(child, "exit") }
}

export const runMob = (...args) => promisify(execFile)(process.execPath, ["dist/main.js", ...args])
