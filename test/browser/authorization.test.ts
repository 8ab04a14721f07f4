import { expect, it } from "vitest"
import { authorizationQuery, newPerson, postForm, signUp } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"
import { expectAccessible, listenForRedirect, press, useChromium } from "./chromium.ts"

const newPage = useChromium()

/** Opens /authorize as an app would. What it returns waits for the redirect, and trades its code for tokens. */
const beginAuthorization = async (page, base) => {
  const redirect_uri = await listenForRedirect()
  const { verifier, query } = authorizationQuery({ redirect_uri })
  await page.goto(`${base}/authorize?${query}`)
  return async () => {
    await page.waitForURL(`${redirect_uri}?*`)
    const { code, ...rest } = Object.fromEntries(new URL(page.url()).searchParams)
    expect(rest).toEqual({ state: query.get("state"), iss: base })
    const client_id = query.get("client_id")
    const fields = { grant_type: "authorization_code", code, code_verifier: verifier, client_id, redirect_uri }
    return (await postForm(`${base}/token`, fields)).json()
  }
}

it("signs up in the browser's time zone, and returns to the app with a code", async () => {
  const { base } = await startServer()
  const page = await newPage({ timezoneId: "Australia/Hobart" })
  const finish = await beginAuthorization(page, base)
  await page.getByRole("link", { name: "Create an account" }).click()
  await page.waitForURL("**/signup?*")
  await expectAccessible(page)
  expect(await page.getByLabel("Time zone").inputValue()).toBe("Australia/Hobart")

  const { name, password } = newPerson()
  await page.getByLabel("Name").fill(name)
  await page.getByLabel("Email").fill("zoë@example.test")
  await page.getByLabel("Password").fill(password)
  await press(page, "Create and connect")
  expect(await finish()).toMatchObject({ scope: "mob:read mob:write" })
})

it("signs in read-only by keyboard alone, after a wrong password", async () => {
  const { base } = await startServer()
  const { person } = await signUp(base)
  const page = await newPage()
  const finish = await beginAuthorization(page, base)
  const tabTo = async (tabs, text) => {
    for (let tab = 0; tab < tabs; tab++) await page.keyboard.press("Tab")
    await page.keyboard.type(text)
  }
  await tabTo(2, person.email)
  await tabTo(1, "a guess at it")
  await tabTo(1, " ")
  await page.keyboard.press("Enter")

  expect(await page.locator("[role=alert]:focus").innerText()).toBe("The email address or the password is wrong.")
  await expectAccessible(page)
  await tabTo(2, `${person.password}\n`)
  expect(await finish()).toMatchObject({ scope: "mob:read" })
})

it("signs in without JavaScript", async () => {
  const { base } = await startServer()
  const { person } = await signUp(base)
  const page = await newPage({ javaScriptEnabled: false })
  const finish = await beginAuthorization(page, base)
  await page.getByLabel("Email").fill(person.email)
  await page.getByLabel("Password").fill(person.password)
  await press(page, "Sign in and connect")
  expect(await finish()).toHaveProperty("access_token")
})

it("takes a guest straight back to a loopback app, and asks before any other", async () => {
  const { base } = await startServer({ forgetful: true })
  const page = await newPage()
  expect(await (await beginAuthorization(page, base))()).toHaveProperty("access_token")

  await page.goto(`${base}/authorize?${authorizationQuery({ redirect_uri: "almanac://done" }).query}`)
  expect(await page.getByRole("main").innerText()).toContain("will go to almanac://done")
  await expectAccessible(page)
})

it("explains a broken link on an accessible page", async () => {
  const { base } = await startServer()
  const page = await newPage()
  await page.goto(`${base}/authorize`)
  expect(await page.getByRole("alert").innerText()).toContain("client_id")
  await expectAccessible(page)
})
