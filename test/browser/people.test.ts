// What /people adds to the views.
import { expect, it } from "vitest"
import { bearer } from "../fixtures/oauth.ts"
import { png } from "../fixtures/photos.ts"
import { expectAccessible, useChromium } from "./chromium.ts"
import { button, newAccount, openPeople, textOf } from "./people.ts"

const newPage = useChromium()

const openTab = (page, name) => page.getByRole("navigation", { name: "Views" }).getByRole("link", { name }).click()

it("searches as you type, goes back, and loads nothing from elsewhere", async () => {
  const [mob, page] = [await newAccount(), await newPage()]
  const answers = new Set()
  await openPeople(page, mob)
  page.on("response", (response) => answers.add(`${new URL(response.url()).origin} ${response.status()}`))
  await page.reload()
  await textOf(page, ".heading").toContain("17 people")
  await expectAccessible(page)

  await page.getByRole("searchbox").pressSequentially("waln")
  await textOf(page, ".cards").toMatch(/^TO\sTom Okafor\s.*walnuts.*$/)
  await page.keyboard.press("Enter")
  await textOf(page, "h1:focus").toContain("Tom Okafor")
  await page.goBack()
  await textOf(page, ".heading").toContain("1 match")
  await page.goBack()
  await textOf(page, ".heading").toContain("17 people")
  expect([...answers]).toEqual([`${mob.base} 200`])

  const devtools = await page.context().newCDPSession(page)
  const { errors, data } = await devtools.send("Page.getAppManifest")
  expect([errors, JSON.parse(data).start_url]).toEqual([[], "/people"])
  for (const { src } of JSON.parse(data).icons)
    expect((await fetch(mob.base + src)).headers.get("content-type")).toBe("image/png")
})

it("undoes and redoes an app's change from the recent ones", async () => {
  const mob = await newAccount()
  await mob.call("contact_update", { contact_id: "Tom", company: "Tern" })
  const company = async () => (await mob.call("contact_get", { contact_id: "Tom" })).company
  const page = await openPeople(await newPage(), mob, "/changes")
  await button(page, /^Undo: Changed Tom Okafor/).click()
  await expect.poll(company).toBe("Lantern Studios")
  await textOf(page, ".undone").toContain("Tern")
  await expectAccessible(page)
  await button(page, /^Redo: Changed Tom Okafor/).click()
  await expect.poll(company).toBe("Tern")
})

it("takes a photo, shows it in the list, undoes it, and refuses what is no image", async () => {
  const page = await openPeople(await newPage(), await newAccount(), "/person?contact_id=Tom")
  const upload = async (buffer) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, /photo/).click()])
    await chooser.setFiles({ name: "tom.png", mimeType: "image/png", buffer })
  }
  const shown = () =>
    page.locator("main img").evaluateAll((images) => images.map(({ naturalWidth }) => naturalWidth > 0))
  await upload(Buffer.from("<svg/>"))
  await textOf(page, "[role=status]").toContain("not a JPEG")
  await button(page, "Close").click()
  await upload(Buffer.from("ffd8ffe0001122334455", "hex"))
  await textOf(page, "[role=status]").toContain("damaged")
  const picture = await page.screenshot()
  await upload(picture)
  await expect.poll(shown).toEqual([true])
  await button(page, "Undo").click()
  await expect.poll(shown).toEqual([])
  await upload(picture)
  await expect.poll(shown).toEqual([true])
  await openTab(page, "People")
  await textOf(page, "h1").toBe("Your people")
  await expect.poll(shown).toEqual([true])
})

it("shows a photo whose thumbnail was not ready at first", async () => {
  const page = await openPeople(await newPage(), await newAccount(), "/person?contact_id=Tom")
  const faces = [null, null, `data:image/png;base64,${png(1, 1, () => [0, 0, 0, 255]).toString("base64")}`]
  await page.route("**/people/call", async (route) => {
    const json = await (await route.fetch()).json()
    json._meta["mob-crm/view"].faces = { [json.structuredContent.id]: faces.shift() }
    await route.fulfill({ json })
  })
  await page.reload()
  await expect.poll(() => page.locator(".likeness img").count()).toBe(1)
})

it("has words for an empty CRM, catches up when it is looked at again, and asks to sign in again", async () => {
  const mob = await newAccount({ hasDemo: false })
  const page = await openPeople(await newPage(), mob)
  await textOf(page, ".nothing").toContain("Nobody here yet")
  await expectAccessible(page)
  const empty = {
    Agenda: "Nothing is planned",
    Map: "No links yet",
    Duplicates: "Everyone is here once",
    Changes: "Nothing has changed",
    People: "Nobody here yet"
  }
  for (const [tab, words] of Object.entries(empty)) {
    await openTab(page, tab)
    await textOf(page, ".nothing").toContain(words)
  }
  await mob.call("contact_create", { first_name: "Ilse" })
  await page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
  await textOf(page, ".stage").toContain("Ilse")
  await page.context().clearCookies()
  await openTab(page, "Agenda")
  await page.getByLabel("Password").waitFor()
})

it("loads a page of 10,000 contacts, and a page of one person's 200 links", async () => {
  const mob = await newAccount({ hasDemo: false })
  const rows = Array.from({ length: 9799 }, (_, index) => `Guest,${index}\n`)
  await fetch(`${mob.base}/import`, {
    method: "POST",
    headers: bearer(mob.owner),
    body: `First name,Last name\n${rows.join("")}`
  })
  const { id } = await mob.call("contact_create", { first_name: "Hub" })
  for (let batch = 0; batch < 4; batch++) {
    const contacts = Array.from({ length: 50 }, (_, index) => ({
      first_name: `Pal${batch}x${index}`,
      relationship: "friend",
      related_to: id
    }))
    await mob.call("batch_create_contacts", { contacts })
  }
  const page = await newPage()
  const bodies = []
  page.on("response", (response) => response.url().endsWith("/call") && bodies.push(response.text()))
  const loaded = async () => (await Promise.all(bodies.splice(0))).map((body) => body.length < 20_000)

  await openPeople(page, mob)
  await textOf(page, ".heading").toContain("10,000 people")
  expect([await page.locator(".cards li").count(), await loaded()]).toEqual([48, [true]])
  await button(page, "Next").click()
  await textOf(page, ".pager").toContain("Page 2 of 209")
  await loaded()

  await page.goto(`${mob.base}/people/person?contact_id=${id}`)
  await textOf(page, "main").toContain("188 more on the map")
  expect(await loaded()).toEqual([true])
  await page.getByText("188 more on the map").click()
  await textOf(page, ".heading").toContain("The nearest 200")
  const last = page.locator(".node").last()
  await page.keyboard.press("Tab")
  await last.focus()
  const [inner, outer] = [await last.boundingBox(), await page.locator(".viewport").boundingBox()]
  expect([
    inner.x > outer.x,
    inner.x < outer.x + outer.width,
    inner.y > outer.y,
    inner.y < outer.y + outer.height
  ]).not.toContain(false)
})
