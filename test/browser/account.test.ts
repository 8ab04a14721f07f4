import { expect, it } from "vitest"
import { signUp } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"
import { expectAccessible, press, useChromium } from "./chromium.ts"

const newPage = useChromium()

const openAccount = async (browserOptions) => {
  const { base } = await startServer()
  const { person } = await signUp(base)
  const page = await newPage(browserOptions)
  await page.goto(`${base}/account`)
  await page.getByLabel("Email").fill(person.email)
  await page.getByLabel("Password").fill(person.password)
  await press(page, "Sign in")
  return { page, person }
}

const news = (page) => page.getByRole("status").innerText()

it("revokes an app, changes the settings and signs out", async () => {
  const { page } = await openAccount()
  await expectAccessible(page)
  expect(await page.evaluate("document.cookie")).toBe("")

  await press(page, "Revoke")
  expect(await news(page)).toBe("That app is disconnected.")
  await page.getByLabel("Time zone").fill("Pacific/Auckland")
  await press(page, "Save time zone")
  expect(await page.getByLabel("Time zone").inputValue()).toBe("Pacific/Auckland")
  await press(page, "Reset the link")
  expect(await page.locator("#calendar :focus").innerText()).toContain("This link is new.")

  await page.getByText("1 earlier connection").click()
  await page.getByText("I want to delete my account").click()
  await expectAccessible(page)
  await press(page, "Sign out")
  expect(await news(page)).toBe("You are signed out.")
  await expectAccessible(page)
})

it("changes the password and deletes the account without JavaScript", async () => {
  const { page, person } = await openAccount({ javaScriptEnabled: false })
  await page.getByLabel("Current password").fill(person.password)
  await page.getByLabel("New password").fill("seven herons at dusk")
  await press(page, "Change password")
  expect(await news(page)).toContain("Your password is changed.")

  await page.getByText("I want to delete my account").click()
  await page.getByLabel("Your password, to confirm").fill(person.password)
  await press(page, "Delete my account")
  expect(await page.getByRole("alert").innerText()).toBe("That is not your current password.")
  await page.getByLabel("Your password, to confirm").fill("seven herons at dusk")
  await press(page, "Delete my account")
  expect(await news(page)).toContain("Your account has been deleted")
})
