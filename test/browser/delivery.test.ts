import { expect, it } from "vitest"
import { startDelivery } from "../fixtures/delivery.ts"
import { startMailServer } from "../fixtures/inboxes.ts"
import { signUp } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"
import { expectAccessible, press, useChromium } from "./chromium.ts"

const newPage = useChromium()

it("a digest reads well, and leads to a page that snoozes its reminder", async () => {
  const { person, remind, tool, sentAt, dataDir, clock } = await startDelivery()
  await person("Zoë", { last_name: "Park", birthday: "1990-04-16" })
  await person("Ifeoma", { last_name: "Nwosu", birthday: "1961-04-23" })
  await person("Tom", { last_name: "Reyes" })
  await tool("activity_manage", {
    action: "create",
    type: "phone_call",
    participant_contact_ids: ["Tom"],
    occurred_at: "2031-01-09"
  })
  for (const name of ["Seed kit", "Linen apron"])
    await tool("gift_manage", { action: "create", contact_id: "Zoë", name })
  await remind("Ask how the interview went", "2031-04-16 15:00", { contact_id: "Ifeoma" })
  await tool("task_manage", { action: "create", title: "Book a table for Saturday", due_date: "2031-04-16" })
  const [digest] = await sentAt("2031-04-16T08:00:00Z")
  const page = await newPage()
  await page.setContent(digest.mail.html)
  await expectAccessible(page)

  const { base } = await startServer({ dataDir }, clock.layer)
  const { pathname, search } = new URL(await page.getByText("Done or snooze").getAttribute("href"))
  await page.goto(base + pathname + search)
  await expectAccessible(page)
  await press(page, "Tomorrow")
  expect(await page.getByRole("status").innerText()).toBe("Snoozed until Thursday 17 April at 15:00.")
})

it("channels are added and timed on the account page", async () => {
  const smtp = await startMailServer()
  const { base } = await startServer(smtp.options)
  const { person } = await signUp(base)
  const page = await newPage()
  await page.goto(`${base}/account`)
  await page.getByLabel("Email").fill(person.email)
  await page.getByLabel("Password").fill(person.password)
  await press(page, "Sign in")
  await press(page, "Add the channel")
  await page.getByText("Add another channel").click()
  await page.getByLabel("Address or URL").fill("nobody@example.test")
  await press(page, "Add the channel")
  await expectAccessible(page)
  await page.getByLabel("Time of the digest").fill("06:45")
  await press(page, "Save the time")
  expect(await page.getByLabel("Time of the digest").inputValue()).toBe("06:45")
})
