import axe from "axe-core"
import { existsSync } from "node:fs"
import { createServer } from "node:http"
import { delimiter, join } from "node:path"
import { chromium } from "playwright-core"
import { afterAll, beforeAll, expect, onTestFinished } from "vitest"

const NAMES = ["chromium", "chromium-browser", "google-chrome"]

const findChromium = () => {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)))
  const path = process.env.CHROMIUM ?? onPath.find(existsSync)
  if (path === undefined) throw new Error("Install Chromium, or set CHROMIUM to its path.")
  return path
}

/** Starts Chromium for a file's tests. Each page fails its test on a script error or a breach of the page's policy. */
export const useChromium = () => {
  let browser
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    })
  })
  afterAll(() => browser?.close())

  return async (options = {}) => {
    const context = await browser.newContext(options)
    const page = await context.newPage()
    const faults = []
    page.on("pageerror", ({ message }) => faults.push(message))
    page.on("console", (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()))
    onTestFinished(async () => {
      await context.close()
      expect(faults).toEqual([])
    })
    return page
  }
}

/** A desktop app's listener for the OAuth redirect. */
export const listenForRedirect = async () => {
  const server = createServer((_, response) => response.end("Connected."))
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve))
  onTestFinished(() => void server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}/callback`
}

/**
 * axe-core finds no fault and nothing scrolls sideways: light and dark, on a small phone and a desktop. With an MCP
 * App's `frame`, it is the host that changes the theme.
 */
export const expectAccessible = async (page, frame = page.mainFrame()) => {
  await page.waitForLoadState()
  await frame.evaluate(axe.source)
  for (const colorScheme of ["light", "dark"]) {
    if (frame.parentFrame()) {
      await page.evaluate(`bridge.setHostContext({ theme: "${colorScheme}" })`)
      await expect.poll(() => frame.evaluate("document.documentElement.style.colorScheme")).toBe(colorScheme)
    } else await page.emulateMedia({ colorScheme })
    for (const width of [320, 1280]) {
      await page.setViewportSize({ width, height: 800 })
      await expect.poll(() => frame.evaluate("innerWidth")).toBe(width)
      const { violations } = await frame.evaluate("axe.run()")
      const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
      const widest = await frame.evaluate("Math.max(document.documentElement.scrollWidth, document.body.scrollWidth)")
      const overflow = Math.max(0, widest - width)
      expect({ colorScheme, width, faults, overflow }).toEqual({ colorScheme, width, faults: [], overflow: 0 })
    }
  }
}

/** Presses a form's button, and waits for the page that answers. */
export const press = (page, name) =>
  Promise.all([page.waitForEvent("load"), page.getByRole("button", { name, exact: true }).click()])
