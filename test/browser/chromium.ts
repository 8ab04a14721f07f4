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

/** axe-core finds no fault and nothing scrolls sideways: light and dark, on a small phone and a desktop. */
export const expectAccessible = async (page) => {
  await page.waitForLoadState()
  await page.evaluate(axe.source)
  for (const colorScheme of ["light", "dark"]) {
    for (const width of [320, 1280]) {
      await page.emulateMedia({ colorScheme })
      await page.setViewportSize({ width, height: 800 })
      const { violations } = await page.evaluate("axe.run()")
      const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
      const overflow = await page.evaluate("document.documentElement.scrollWidth - innerWidth")
      expect({ colorScheme, width, faults, overflow }).toEqual({ colorScheme, width, faults: [], overflow: 0 })
    }
  }
}

/** Presses a form's button, and waits for the page that answers. */
export const press = (page, name) =>
  Promise.all([page.waitForEvent("load"), page.getByRole("button", { name, exact: true }).click()])
