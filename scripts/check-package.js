// Installs Mob outside the checkout, from a tarball and from a git URL, and uses each install as a client would.
// The git install is of the last commit. With --compile, nothing is borrowed from the checkout.
import { Client } from "@modelcontextprotocol/sdk/client/index.js"
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js"
import assert from "node:assert/strict"
import { execFileSync, spawn } from "node:child_process"
import { createHash, randomBytes } from "node:crypto"
import { once } from "node:events"
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs"
import { createRequire } from "node:module"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { pathToFileURL } from "node:url"
import { Worker } from "node:worker_threads"

const scratch = mkdtempSync(join(tmpdir(), "mob-package-"))
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }))

const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] })

/**
 * Where no prebuilt SQLite addon can be downloaded, these installs would each compile it for minutes. So
 * its installer is offered the checkout's own as the prebuilt one. Every install script still runs.
 */
const offerAddon = () => {
  const folder = "node_modules/better-sqlite3"
  const { version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"))
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`
  execFileSync("tar", ["-czf", join(scratch, name), "-C", folder, "build/Release/better_sqlite3.node"])
  process.env.npm_config_better_sqlite3_local_prebuilds = scratch
}

const install = (folder, ...args) => {
  mkdirSync(folder)
  npm(folder, "install", "--no-audit", "--no-fund", "--prefer-offline", "--prefix", folder, ...args)
}

const inProject = (name, source) => {
  const folder = join(scratch, name)
  install(folder, source)
  return { bin: join(folder, "node_modules/.bin/mob"), root: join(folder, "node_modules/mob-crm") }
}

const globally = (name, source) => {
  const folder = join(scratch, name)
  install(folder, "--global", "--install-links", source)
  return { bin: join(folder, "bin/mob"), root: join(folder, "lib/node_modules/mob-crm") }
}

const addressIn = async (banner) => {
  for await (const line of createInterface(banner)) if (line.includes("http://")) return line.match(/http:\S+/)[0]
  throw new Error("mob ended before it was listening.")
}

const guestToken = async (base) => {
  const client = { client_id: "package-check", redirect_uri: "http://127.0.0.1/callback" }
  const code_verifier = randomBytes(32).toString("base64url")
  const code_challenge = createHash("sha256").update(code_verifier).digest("base64url")
  const query = new URLSearchParams({ ...client, response_type: "code", code_challenge, code_challenge_method: "S256" })
  const consent = await fetch(`${base}/authorize?${query}`, { redirect: "manual" })
  const code = new URL(consent.headers.get("location")).searchParams.get("code")
  const body = new URLSearchParams({ ...client, grant_type: "authorization_code", code, code_verifier })
  return (await (await fetch(`${base}/token`, { method: "POST", body })).json()).access_token
}

const checkThumbnails = async (root) => {
  const thread = new Worker(createRequire(join(root, "dist/main.js")).resolve("#thumbnail-worker"))
  thread.postMessage(Buffer.from("474946383961010001008000000000ff0000002c00000000010001000002024401003b", "hex"))
  const [{ face }] = await once(thread, "message")
  assert.match(face, /^data:image\/jpeg;base64,/)
  await thread.terminate()
}

const check = async (label, { bin, root }) => {
  await checkThumbnails(root)
  assert.match(readFileSync(join(root, "dist/THIRD-PARTY-NOTICES.txt"), "utf8"), /^effect \d/m)
  assert.match(readFileSync(join(root, "dist/THIRD-PARTY-NOTICES.txt"), "utf8"), /^d3-force \d/m)
  for (const name of ["people.js", "people.css"]) assert.ok(existsSync(join(root, "dist/views", name)), name)
  const flags = ["--forgetful", "--demo", "--host=127.0.0.1", "--port=0"]
  const server = spawn(bin, flags, { cwd: scratch, stdio: ["ignore", "pipe", "ignore"] })
  process.on("exit", () => server.kill())
  const base = await addressIn(server.stdout)

  const homepage = await (await fetch(base)).text()
  assert.ok(homepage.includes(`${base}/mcp`), "The homepage shows the server's address.")
  const [, stylesheet] = homepage.match(/href="([^"]+\.css[^"]*)"/)
  assert.equal((await fetch(new URL(stylesheet, base))).status, 200)

  const client = new Client({ name: "package-check", version: "1" })
  const requestInit = { headers: { authorization: `Bearer ${await guestToken(base)}` } }
  await client.connect(new StreamableHTTPClientTransport(new URL("/mcp", base), { requestInit }))
  const added = await client.callTool({ name: "contact_create", arguments: { first_name: "Ilse", birthday: "3 May" } })
  assert.equal(added.structuredContent.birthday, "--05-03")
  const { _meta } = (await client.listTools()).tools.find(({ name }) => name === "contact_get")
  const [view] = (await client.readResource({ uri: _meta.ui.resourceUri })).contents
  assert.match(view.text, /data-view="person"/)
  await client.close()

  server.kill("SIGTERM")
  assert.deepEqual(await once(server, "exit"), [0, null])
  console.log(`Installed from ${label}, mob serves its homepage, a tool call and a view.`)
}

if (!process.argv.includes("--compile")) offerAddon()
const [{ filename }] = JSON.parse(npm(".", "pack", "--json", "--pack-destination", scratch))
const gitUrl = `git+${pathToFileURL(process.cwd())}`
await check("the tarball", globally("tarball", join(scratch, filename)))
await check("a git URL, globally", globally("git-global", gitUrl))
await check("a git URL, in a project", inProject("git-project", gitUrl))
