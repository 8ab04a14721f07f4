// Each view, the same way in both of the places where it is shown.
import { describe, expect, it } from "vitest"
import { STATELESS_ERA } from "../fixtures/mcp.ts"
import { showApp } from "./app-host.ts"
import { expectAccessible, useChromium } from "./chromium.ts"
import { button, demoGuest, newAccount, openPeople, textOf } from "./people.ts"

const newPage = useChromium()

const PATHS = {
  contact_get: "person",
  agenda: "agenda",
  relationship_map: "map",
  contact_find_duplicates: "duplicates"
}

/** Each gives a client with the demo's people, and a way to show a tool's view of them. */
const PLACES = {
  "as an MCP App": async () => {
    const [mob, page] = [await demoGuest({ era: STATELESS_ERA }), await newPage()]
    return { ...mob, page, show: (tool, args?) => showApp(page, mob, tool, args) }
  },
  "under /people": async () => {
    const [mob, page] = [await newAccount(), await newPage()]
    const show = async (tool, args?) =>
      (await openPeople(page, mob, `/${PATHS[tool]}?${new URLSearchParams(args)}`)).mainFrame()
    return { ...mob, page, show }
  }
}

const undo = async (view) => {
  await button(view, "Undo").click()
  await textOf(view, "[role=status]").toMatch(/^Undone: /)
}

describe.each(Object.entries(PLACES))("%s", (_, open) => {
  it("a person logs a call and completes a reminder", async () => {
    const { page, show, call } = await open()
    const reminder = { action: "create", contact_id: "Tom", title: "Return the drill", reminder_date: "tomorrow" }
    await call("reminder_manage", reminder)
    const view = await show("contact_get", { contact_id: "Tom" })
    await textOf(view, "main").toMatch(
      /Tom Okafor[^]*Allergic to walnuts[^]*Turns 38[^]*Priya Okafor\sWife[^]*Dolby[^]*12 days ago · 11 times[^]*Dinner at theirs/
    )

    await button(view, "Log a call").click()
    await textOf(view, "main").toContain("Today · 12 times")
    await expectAccessible(page, view)
    await undo(view)
    expect((await call("activity_list", { contact_id: "Tom" })).total).toBe(11)

    await button(view, "Done: Return the drill").click()
    await textOf(view, ".stage").not.toContain("Return the drill")
    await page.keyboard.press("Enter")
    await textOf(view, ".stage").toContain("Return the drill")

    await button(view, "Show everything").click()
    await textOf(view, ".timeline").toContain("Contact created")
  })

  it("the agenda snoozes and completes, and only the next turn of a weekly reminder", async () => {
    const { page, show, call } = await open()
    const view = await show("agenda")
    const daysUntil = async (words) =>
      (await call("agenda")).data.find(({ title }) => title.includes(words))?.days_until
    await expectAccessible(page, view)
    expect(await view.getByText("Call Mum").count()).toBeGreaterThan(3)

    await button(view, /^Snooze: Ask how/).click()
    await textOf(view, "[role=status]").toContain("Snoozed until tomorrow")
    expect(await daysUntil("Ask how")).toBe(1)
    await undo(view)
    expect(await daysUntil("Ask how")).toBe(-2)

    await button(view, "Done: Call Mum").click()
    await textOf(view, "[role=status]").toContain("Done: Call Mum")
    await button(view, /^Done: Book a table/).click()
    await textOf(view, ".stage").not.toContain("Book a table")
    expect([await daysUntil("Call Mum"), await daysUntil("Book a table")]).toEqual([12, undefined])
  })

  it("the map pans and zooms, becomes a family tree, and opens a person", async () => {
    const { page, show } = await open()
    const view = await show("relationship_map")
    const node = (name) => view.locator(".node", { has: view.locator(".name", { hasText: name }) })
    const boxOf = (name) => node(name).locator(".face").boundingBox()
    await expectAccessible(page, view)
    await textOf(view, ".world").toMatch(/best friend[^]*introduced/)
    expect(await view.locator(".node").count()).toBe(16)

    const start = await boxOf("Tom")
    await page.mouse.move(start.x + 10, start.y + 10)
    await page.mouse.down()
    await page.mouse.move(start.x + 70, start.y + 10, { steps: 4 })
    await page.mouse.up()
    await expect.poll(async () => (await boxOf("Tom")).x).toBeCloseTo(start.x + 60, 0)
    await page.keyboard.press("+")
    await expect.poll(async () => (await boxOf("Tom")).width).toBeGreaterThan(start.width * 1.3)
    await button(view, "Show everyone").click()
    await expect.poll(async () => (await boxOf("Tom")).x).toBeCloseTo(start.x, 0)

    await view.locator(".switch").getByText("Family").click()
    await textOf(view, "h1").toBe("Your family")
    await expectAccessible(page, view)
    const [rosa, helen, walter, lisa, clara] = await Promise.all(
      ["Rosa", "Helen", "Walter", "Lisa", "Clara"].map(boxOf)
    )
    expect([rosa.y < helen.y, helen.y === walter.y, walter.y < lisa.y, lisa.y < clara.y]).not.toContain(false)

    await node("Rosa").press("Enter")
    await textOf(view, "h1:focus").toBe("Rosa Ferreira")
  })

  it("duplicates are marked where they differ, and merged or told apart", async () => {
    const { page, show, call } = await open()
    const view = await show("contact_find_duplicates")
    const names = async () => (await call("contact_list", { search: "Adeyemi" })).data.map(({ name }) => name)
    await expectAccessible(page, view)
    expect((await view.locator("mark").allInnerTexts()).slice(0, 2)).toEqual(["Grace", "Gracie"])

    await button(view, "Not the same").click()
    await textOf(view, ".stage").toContain("Everyone is here once")
    expect([(await call("contact_find_duplicates")).total, (await names()).length]).toEqual([0, 2])
    await undo(view)

    await button(view, "Swap").click()
    await button(view, "Merge").click()
    await textOf(view, "[role=status]").toContain("Merged Grace Adeyemi into Gracie Adeyemi.")
    expect(await names()).toEqual(["Gracie Adeyemi"])
    await undo(view)
    expect(await names()).toHaveLength(2)

    await call("contact_update", { contact_id: "Gracie Adeyemi", status: "deceased" })
    await button(view, "Not the same").click()
    await textOf(view, ".stage").toContain("Everyone is here once")
    await undo(view)
    await textOf(view, ".pair").toMatch(/Status[^]*Deceased/)
  })

  it("stored text stays text, however long, and only safe addresses are links", async () => {
    const { page, show, call } = await open()
    const markup = '<img src=x onerror="document.title=1"></script>'
    const { id: contact_id } = await call("contact_create", {
      first_name: markup + "W".repeat(450),
      last_name: "عبد الرحمن",
      tags: [markup],
      note: markup,
      email: "ada?bcc=bo@example.com",
      phone: "+44 (0)20 7946 0000"
    })
    for (const value of [
      "javascript:alert(1)",
      " JaVaScRiPt://example.com/%0aalert(1)",
      "data:text/html,x",
      "example.com/ada"
    ])
      await call("contact_method_manage", { action: "add", contact_id, type: "website", value })
    const view = await show("contact_get", { contact_id })
    await textOf(view, ".notes p").toBe(markup)
    await textOf(view, ".signed").toContain("javascript:alert(1)")
    expect(await view.locator("main img").count()).toBe(0)
    expect((await view.locator(".signed a").evaluateAll((links) => links.map(({ href }) => href))).sort()).toEqual([
      "https://example.com/ada",
      "mailto:ada%3Fbcc%3Dbo@example.com",
      "tel:+442079460000"
    ])
    await expectAccessible(page, view)
  })

  it("Done ends one turn, after a double click and in a view that is out of date", async () => {
    const { page, show, call } = await open()
    const view = await show("agenda")
    const next = async () => (await call("agenda")).data.find(({ title }) => title === "Call Mum")
    await call("reminder_manage", { action: "complete", id: (await next()).id })
    await button(view, "Done: Call Mum").click()
    await textOf(view, "[role=status]").toContain("out of date")
    expect((await next()).days_until).toBe(12)

    await button(view, "Done: Call Mum").click()
    await textOf(view, "[role=status]").toContain("Done: Call Mum")
    await button(view, "Done: Call Mum").hover()
    await page.mouse.down({ clickCount: 2 })
    await page.mouse.up({ clickCount: 2 })
    await undo(view)
    expect((await next()).days_until).toBe(12)
  })

  it("someone who has died is not overdue, and all of their notes can be read", async () => {
    const { page, show, call } = await open()
    const hank = { first_name: "Hank", deceased_date: "2010-05-01", keep_in_touch_days: 10 }
    const { id: contact_id } = await call("contact_create", hank)
    for (const body of [...Array(12).keys(), `${"A long story. ".repeat(90)}The end.`])
      await call("note_manage", { action: "create", contact_id, body: `Note ${body}` })
    const view = await show("contact_get", { contact_id, brief: true })
    expect(await view.locator("main").innerText()).not.toMatch(/in touch/i)
    await view.getByText("11 more notes").click()
    await expectAccessible(page, view)
    await button(view, "Read the rest").click()
    await textOf(view, ".notes").toContain("The end.")
    await button(view, "Show earlier notes").click()
    await expect.poll(() => view.locator(".notes li").count()).toBe(13)
  })

  it("a name that fits several people offers them", async () => {
    const { page, show } = await open()
    const view = await show("contact_get", { contact_id: "Okafor" })
    await textOf(view, "h1").toBe("Which one?")
    await expectAccessible(page, view)
    await view.getByText("Priya Okafor", { exact: true }).click()
    await textOf(view, "h1").toBe("Priya Okafor")
  })
})
