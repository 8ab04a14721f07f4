import { NodeContext } from "@effect/platform-node"
import { Effect } from "effect"
import { readFileSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, it, onTestFinished, vi } from "vitest"
import { mob } from "../../src/cli/mob.ts"
import { withProgressBar } from "../../src/cli/terminal/progress-bar.ts"
import { Progress } from "../../src/services/progress.ts"
import { vcard } from "../fixtures/files/books.ts"
import { connect } from "../fixtures/mcp.ts"
import { bearer, postForm, signIn, signUp } from "../fixtures/oauth.ts"
import { scratchFolder, startServer } from "../fixtures/server.ts"

const SHEET = "Name,Birthday\nNia Okoro,03/04/1990\n"

const clientOf = async ({ base }, tokens) => {
  const headers = bearer(tokens)
  const { client, call } = await connect(base, tokens)
  return {
    upload: (body, query = "") => fetch(`${base}/import${query}`, { method: "POST", body, headers }),
    download: (query = "") => fetch(`${base}/export${query}`, { headers }),
    tool: call,
    disconnect: () => client.transport.terminateSession()
  }
}

describe("over HTTP", () => {
  it("imports a file and streams it back, to its own account only", async () => {
    const server = await startServer()
    const [wren, other] = [
      await clientOf(server, await signUp(server.base)),
      await clientOf(server, await signUp(server.base))
    ]
    const refusal = await wren.upload(SHEET)
    expect([refusal.status, (await refusal.json()).error.message]).toEqual([400, expect.stringContaining("date_order")])
    expect(await (await wren.upload(SHEET, "?date_order=dmy&dry_run=true")).json()).toMatchObject({ dry_run: true })
    expect(await (await wren.upload(SHEET, "?date_order=dmy&dry_run=")).json()).toMatchObject({ created: 1 })

    const response = await wren.download("?format=vcard")
    expect(response.headers.get("content-disposition")).toMatch(/^attachment; filename="mob-[\d-]+\.vcf"$/)
    expect(await response.text()).toContain("BDAY:1990-04-03")
    expect((await (await other.download()).json()).contacts).toEqual([])
  })

  it("refuses a missing token, a read-only one and a mistaken parameter", async () => {
    const server = await startServer()
    const tokens = await signUp(server.base)
    const wren = await clientOf(server, tokens)
    const reader = await clientOf(server, await signIn(server.base, { ...tokens.person, read_only: "on" }))
    const responses = [
      await fetch(`${server.base}/export`),
      await reader.upload(SHEET),
      await reader.download(),
      await wren.upload(vcard("FN:Nia"), "?dryrun=true"),
      await wren.download("?format=pdf")
    ]
    expect(responses.map(({ status }) => status)).toEqual([401, 403, 200, 400, 400])
  })

  it("serves the calendar to its secret link, until that is reset", async () => {
    const server = await startServer()
    const wren = await clientOf(server, await signUp(server.base))
    await wren.upload(SHEET, "?date_order=mdy")
    const { calendar_url } = await wren.tool("settings_manage", { action: "get" })
    expect(await (await fetch(calendar_url)).text()).toContain("DTSTART;VALUE=DATE:19900304")
    await wren.tool("settings_manage", { action: "reset_calendar_link" })
    const answers = await Promise.all([calendar_url, `${server.base}/calendar/nobody_ab.ics`].map((url) => fetch(url)))
    expect(answers.map(({ status }) => status)).toEqual([404, 404])
    expect(await answers[0].text()).toBe(await answers[1].text())
  })

  it.each(["is revoked", "disconnects"])("a download link needs no token, and ends when its guest %s", async (end) => {
    const server = await startServer({ forgetful: true })
    const tokens = await signIn(server.base)
    const guest = await clientOf(server, tokens)
    await guest.upload(Array.from({ length: 300 }, (_, n) => vcard(`FN:Guest ${n}`)).join(""))
    const { download_url } = await guest.tool("data_export")
    expect((await (await fetch(download_url)).json()).contacts).toHaveLength(300)
    if (end === "is revoked") await postForm(`${server.base}/revoke`, { token: tokens.refresh_token })
    else await guest.disconnect()
    expect((await fetch(download_url)).status).toBe(404)
  })
})

describe("on the command line", () => {
  const run = async (...args) => {
    const printed = []
    for (const level of ["log", "error"]) vi.spyOn(console, level).mockImplementation((line) => printed.push(line))
    onTestFinished(() => void vi.restoreAllMocks())
    const events = { signal: Effect.never, crash: Effect.never, closedOutput: Effect.never }
    await Effect.runPromise(Effect.provide(mob(args, events), NodeContext.layer))
    return printed.join("\n")
  }

  it("imports, and exports to a private file", async () => {
    const folder = scratchFolder()
    const [data, sheet, out] = ["data", "people.csv", "out.vcf"].map((name) => join(folder, name))
    writeFileSync(sheet, SHEET)
    expect(await run("import", "--data-dir", data, sheet)).toContain("--date-order")
    expect(await run("import", "--data-dir", data, "--date-order", "dmy", "--read-only", sheet)).toContain(
      "--read-only is on"
    )
    expect(await run("import", "--data-dir", data, "--date-order", "dmy", "--dry-run", sheet)).toMatch(
      /1 created[^]*Nothing was changed/
    )
    expect(JSON.parse(await run("import", "--data-dir", data, "--date-order", "dmy", "--json", sheet))).toMatchObject({
      created: 1
    })
    await run("export", "--data-dir", data, "--format", "vcard", "--out", out)
    expect([readFileSync(out, "utf8"), statSync(out).mode & 0o777]).toEqual([
      expect.stringContaining("FN:Nia Okoro"),
      0o600
    ])
    expect(await run("import", "--data-dir", data, folder)).toBe(`Cannot read ${folder}: it is a folder.`)
  })

  it.each([
    [true, [`${"█".repeat(15)}${"░".repeat(15)} 50% Saving`, ""]],
    [false, []]
  ])("draws a bar if it is on a terminal: %s", (isTTY, expected) => {
    const drawn = []
    const work = Effect.flatMap(Progress, ({ report }) => report({ progress: 50, total: 100, message: "Saving" }))
    Effect.runSync(withProgressBar(work, { isTTY, write: (text) => drawn.push(text.slice(4)) }))
    expect(drawn).toEqual(expected)
  })
})
