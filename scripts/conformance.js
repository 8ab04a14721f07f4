// Runs the official MCP conformance suite against a forgetful Mob on loopback. docs/mcp.md says what is left out.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { createInterface } from "node:readline"
import { startGuestProxy } from "./conformance/guest-proxy.js"

await import("./build.js")

const REVISIONS = ["2025-11-25", "2026-07-28"]
const LEFT_OUT = "scripts/conformance/left-out.yml"
const SUITE = [
  "--import",
  "./scripts/conformance/glob-sync.js",
  "node_modules/@modelcontextprotocol/conformance/dist/index.js"
]

const addressOf = async (mob) => {
  for await (const line of createInterface(mob.stdout)) {
    const address = /http:\/\/[\w.]+:\d+/.exec(line)?.[0]
    if (address) return address
  }
  throw new Error("Mob did not start")
}

const flags = ["--forgetful", "--host", "127.0.0.1", "--port", "0", "--rate-limit", "0"]
const mob = spawn(process.execPath, ["dist/main.js", "serve", ...flags], { stdio: ["ignore", "pipe", "ignore"] })
try {
  const proxy = await startGuestProxy(await addressOf(mob))
  for (const revision of REVISIONS) {
    const options = ["--url", proxy.url, "--suite", "all", "--spec-version", revision, "--expected-failures", LEFT_OUT]
    const [code] = await once(spawn(process.execPath, [...SUITE, "server", ...options], { stdio: "inherit" }), "exit")
    if (code !== 0) process.exitCode = 1
  }
  proxy.close()
} finally {
  mob.kill()
}
