// What is particular to a view in a chat.
import { expect, it } from "vitest"
import { connect } from "../fixtures/mcp.ts"
import { signIn } from "../fixtures/oauth.ts"
import { showApp } from "./app-host.ts"
import { useChromium } from "./chromium.ts"
import { button, demoGuest, newAccount, textOf } from "./people.ts"

const newPage = useChromium()
const TOM = { contact_id: "Tom" }

it("follows the host's colours and room, asks it to open links, and tells it what was done", async () => {
  const page = await newPage()
  const variables = { "--color-text-primary": "rgb(1, 2, 3)" }
  const hostContext = { styles: { variables }, containerDimensions: { maxHeight: 420 } }
  const view = await showApp(page, await demoGuest(), "contact_get", TOM, { hostContext })
  expect(await view.evaluate("getComputedStyle(document.querySelector('h1')).color")).toBe("rgb(1, 2, 3)")
  await expect.poll(() => view.evaluate("innerHeight")).toBe(420)

  await view.getByRole("link", { name: "tom.okafor@example.com" }).click()
  await button(view, "Log a call").click()
  await expect
    .poll(() => page.evaluate("heard"))
    .toEqual(["mailto:tom.okafor@example.com", expect.stringContaining("Logged a call with Tom Okafor.")])

  await button(view, /Priya Okafor/).click()
  await textOf(view, "h1").toBe("Priya Okafor")
  await button(view, "Back").click()
  await textOf(view, "h1").toContain("Tom Okafor")
  expect(await page.evaluate("bridge.teardownResource({})")).toEqual({})
})

it("asks for its extras where the host did not declare the extension", async () => {
  const view = await showApp(await newPage(), await demoGuest({ hasApps: false }), "contact_get", TOM)
  await textOf(view, "main").toContain("11 times in the past year")
})

it("draws the result alone where the host allows no calls, and says so of a button", async () => {
  const view = await showApp(await newPage(), await demoGuest({ hasApps: false }), "contact_get", TOM, {
    refusesCalls: true
  })
  await textOf(view, "main").toMatch(/Allergic to walnuts[^]*spouse of Priya Okafor[^]*Dinner at theirs/)
  await button(view, "Log a call").click()
  await textOf(view, "[role=status]").toContain("Your chat app did not allow that")
})

it("asks again for a result that the host has cut short", async () => {
  const handOver = ({ content }) => ({ content: [{ type: "text", text: content[0].text.slice(0, 300) }] })
  const view = await showApp(await newPage(), await demoGuest(), "contact_get", TOM, { handOver })
  await textOf(view, "h1").toContain("Tom Okafor")
})

it("has no button that writes for an app that may only read", async () => {
  const { base, owner } = await newAccount()
  const reader = await connect(base, await signIn(base, { ...owner.person, read_only: "on" }), { hasApps: true })
  const view = await showApp(await newPage(), reader, "contact_get", TOM)
  await textOf(view, "main").toContain("Book a table")
  expect(await button(view, /Log a call|Done/).count()).toBe(0)
})
