import { readFileSync } from "node:fs"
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

it("makes a device password, shows the steps with it, and revokes it", async () => {
  const { page } = await openAccount()
  const section = page.locator("#devices")
  await page.getByLabel("Name of the device").fill("Wren's phone")
  await page.getByLabel("Read only").check()
  await press(page, "Make a device password")
  expect(await section.innerText()).toMatch(/([a-z]{5}-){5}[a-z]{5}[^]*DAVx5[^]*Wren's phone Read only/)
  await expectAccessible(page)

  await Promise.all([page.waitForEvent("load"), section.getByRole("button", { name: "Revoke" }).click()])
  expect(await news(page)).toContain("That device can sync no more.")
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

it("asks for a file's date order, previews it, imports it, exports it and undoes it", async () => {
  const { page } = await openAccount()
  const buffer = Buffer.from('Name,Birthday\nOrla Finch,05/06/1984\n"Never closed,\n')
  await page.getByLabel("File").setInputFiles({ name: "choir.csv", mimeType: "text/csv", buffer })
  await press(page, "Preview the import")
  await expectAccessible(page)
  await page.getByLabel("The day comes first").check()
  await press(page, "Preview the import")
  expect(await page.getByRole("main").innerText()).toMatch(/Nothing is saved yet.*New\s+1.*Skipped/s)
  await expectAccessible(page)
  await press(page, "Import")
  await expectAccessible(page)

  const otherTab = await page.context().newPage()
  await otherTab.goto(await page.getByRole("link", { name: "Back to your account" }).evaluate(({ href }) => href))
  const [download] = await Promise.all([
    otherTab.waitForEvent("download"),
    otherTab.getByRole("link", { name: "CSV" }).click()
  ])
  expect(readFileSync(await download.path(), "utf8")).toMatch(/Orla.*1984-06-05/)

  await press(page, "Undo the import")
  expect(await news(page)).toContain("The import is undone")
})
