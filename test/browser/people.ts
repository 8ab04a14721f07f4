import { expect } from "vitest"
import { connect } from "../fixtures/mcp.ts"
import { bearer, signIn, signUp } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"
import { press } from "./chromium.ts"

/** A forgetful server with the demo's people, and a client of it. */
export const demoGuest = async (clientOptions = {}) => {
  const { base } = await startServer({ forgetful: true, demo: true })
  const tokens = await signIn(base)
  return { base, tokens, ...(await connect(base, tokens, { hasApps: true, ...clientOptions })) }
}

/** An account, empty or with the demo's people, and a client of it. */
export const newAccount = async ({ hasDemo = true } = {}) => {
  const server = await startServer()
  const owner = await signUp(server.base)
  if (hasDemo) {
    const guest = await demoGuest()
    const body = await (await fetch(`${guest.base}/export`, { headers: bearer(guest.tokens) })).text()
    await fetch(`${server.base}/import`, { method: "POST", headers: bearer(owner), body })
  }
  return { server, base: server.base, owner, ...(await connect(server.base, owner, { hasApps: true })) }
}

/** Opens an address under /people, and signs in on the way. */
export const openPeople = async (page, { base, owner }, path = "") => {
  await page.goto(`${base}/people${path}`)
  await page.getByLabel("Email").fill(owner.person.email)
  await page.getByLabel("Password").fill(owner.person.password)
  await press(page, "Sign in")
  await page.locator("h1").waitFor()
  return page
}

export const button = (view, name) => view.getByRole("button", { name, exact: true })

/** An expectation about an element's text, which waits for the view to be drawn again. */
export const textOf = (view, selector) => expect.poll(() => view.locator(selector).first().innerText())
