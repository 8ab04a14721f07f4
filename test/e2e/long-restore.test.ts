import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "vitest"
import { spawnCommand } from "../fixtures/cli.ts"
import { scratchFolder } from "../fixtures/server.ts"

it("mob import takes Mob's own export past 100 MiB, in a heap smaller than the file, and no other file", async () => {
  const folder = scratchFolder()
  const file = join(folder, "export.json")
  const body = "Ж".padEnd(25_000, "w")
  const notes = Array.from({ length: 4300 }, (_, n) => ({ id: `n${n}`, contact_id: "ira", body }))
  const importing = (first) => {
    writeFileSync(file, JSON.stringify({ ...first, contacts: [{ id: "ira", first_name: "Ira" }], notes }))
    const args = ["import", file, "--dry-run", "--data-dir", join(folder, "data")]
    return spawnCommand(args, { NODE_OPTIONS: "--max-old-space-size=96" }).ended
  }
  expect(await importing({ format_version: 1 })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("1 created")
  })
  expect(await importing({ version: "1.0" })).toMatchObject({ code: 1, stderr: expect.stringContaining("100 MiB") })
}, 60_000)
