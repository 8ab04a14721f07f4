import { expect, it } from "vitest"
import { startServer } from "../fixtures/server.ts"
import { expectAccessible, useChromium } from "./chromium.ts"

const newPage = useChromium()

it("is accessible with every client's settings open, and loads only its own files", async () => {
  const { base } = await startServer()
  const page = await newPage()
  const answers = new Set()
  page.on("response", (response) => answers.add(`${new URL(response.url()).origin} ${response.status()}`))
  await page.goto(base)
  await page.locator("details").evaluateAll((all) => all.forEach((one) => Object.assign(one, { name: "", open: true })))
  await expectAccessible(page)
  expect([...answers]).toEqual([`${base} 200`])
})

it("opens and copies a client's settings by keyboard", async () => {
  const { base } = await startServer()
  const page = await newPage({ permissions: ["clipboard-read", "clipboard-write"] })
  await page.goto(base)
  await page.locator("summary", { hasText: "Cursor" }).focus()
  for (const key of ["Enter", "Tab", "Enter"]) await page.keyboard.press(key)
  await page.getByRole("button", { name: "Copied" }).waitFor()
  const copied = await page.evaluate("navigator.clipboard.readText()")
  expect(JSON.parse(copied)).toEqual({ mcpServers: { mob: { url: `${base}/mcp` } } })
})
