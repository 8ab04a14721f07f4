import { expect, it } from "vitest"
import { startDelivery } from "../../fixtures/delivery.ts"

const titles = (messages) => messages.map(({ title }) => title)

it("the digest comes once, at its time in the account's zone, with the most important thing first", async () => {
  const { person, remind, tool, configure, sentAt } = await startDelivery({ timezone: "Asia/Tokyo" })
  await configure({ digest_time: "7:30am" })
  await person("Zoë", { birthday: "1990-04-16" })
  await remind("Return the drill", "2031-04-16", { contact_id: "Zoë" })
  await tool("gift_manage", { action: "create", contact_id: "Zoë", name: "Seed kit" })
  await tool("task_manage", { action: "create", title: "Book a table", due_date: "2031-04-16" })
  const wedding = { event_type: "wed", title: "Wedding", occurred_at: "2021-04-16", is_yearly: true }
  await tool("life_event_manage", { action: "create", contact_id: "Zoë", ...wedding })

  expect(await sentAt("2031-04-15T22:29:00Z")).toEqual([])
  const [digest] = await sentAt("2031-04-15T22:30:00Z")
  expect(digest).toMatchObject({ type: "digest", title: "Zoë turns 41 today, and 3 more" })
  expect(digest.text.split("\n")).toEqual([
    "🎂 Zoë turns 41 today · Gift ideas: Seed kit",
    "🕰️ Wedding · 10 years ago · Zoë",
    "🔔 Return the drill · Zoë",
    "📝 Book a table"
  ])
  for (const row of (await tool("agenda", { days_ahead: 0 })).data)
    expect(digest.items).toContainEqual(expect.objectContaining(row))

  await configure({ digest_time: "18:00" })
  expect([await sentAt("2031-04-16T09:00:00Z"), await sentAt("2031-04-17T09:00:00Z")]).toEqual([[], []])
  expect((await tool("notification_list", { unread_only: true })).total).toBe(1)
})

it("an earlier notice comes a week ahead or as asked, and never if it was past when its record was made", async () => {
  const { person, remind, tool, sentAt } = await startDelivery()
  await person("Ada", { birthday: "--04-23" })
  await person("Bo", { birthday: "--04-22" })
  const { id } = await person("Cy", { birthday: "--04-24" })
  const [own] = (await tool("reminder_manage", { action: "list", contact_id: id })).data
  await tool("reminder_manage", { action: "update", id: own.id, days_before: [6] })
  await remind("Visa", "2031-04-20", { days_before: [14, 1] })
  const sent = []
  for (const day of [15, 16, 17, 18, 19]) sent.push(titles(await sentAt(`2031-04-${day}T10:00:00Z`)))
  expect(sent).toEqual([
    [],
    ["Ada's birthday is on Wednesday 23 April"],
    [],
    ["Cy's birthday is on Thursday"],
    ["Visa tomorrow"]
  ])
})

it("a timed reminder goes at its minute, again after a snooze, and not again for a new zone or an earlier time", async () => {
  const { remind, tool, configure, sentAt } = await startDelivery()
  await sentAt("2031-04-15T09:31:00Z")
  const { id } = await remind("Stretch", "today at 3pm", { frequency: "weekly" })
  await remind("Already past", "2031-04-15 01:00")
  expect(await sentAt("2031-04-15T14:59:00Z")).toEqual([])
  expect(await sentAt("2031-04-15T15:00:00Z")).toMatchObject([{ type: "reminder", title: "Stretch at 15:00" }])
  await tool("reminder_manage", { action: "update", id, time: "14:00" })
  expect(await sentAt("2031-04-15T15:30:00Z")).toEqual([])
  await tool("reminder_manage", { action: "snooze", id, new_date: "today at 4pm" })
  expect(titles(await sentAt("2031-04-15T16:00:00Z"))).toEqual(["Stretch at 16:00"])
  await configure({ timezone: "America/New_York" })
  expect(await sentAt("2031-04-15T20:00:00Z")).toEqual([])
  expect(await sentAt("2031-04-22T12:00:00Z")).toMatchObject([{ type: "digest", title: "Stretch at 14:00" }])
  expect(await sentAt("2031-04-22T18:00:00Z")).toMatchObject([{ type: "reminder" }])
})

it("a reminder made after its day's digest is in the next", async () => {
  const { remind, sentAt } = await startDelivery()
  await sentAt("2031-04-16T10:00:00Z")
  await remind("Call the vet", "today")
  expect(await sentAt("2031-04-16T11:00:00Z")).toEqual([])
  expect(titles(await sentAt("2031-04-17T08:00:00Z"))).toEqual(["Call the vet yesterday"])
})

it("those who have gone quiet are named three a day, once for each lapse", async () => {
  const { person, tool, sentAt } = await startDelivery()
  for (const name of ["Ada", "Bo", "Cy", "Di"]) await person(name, { keep_in_touch_days: 2 })
  const named = async (day) =>
    (await sentAt(`2031-04-${day}T09:00:00Z`)).flatMap(({ items }) => items.map((one) => one.contact_name))
  expect([await named(18), await named(19), await named(20)]).toEqual([["Ada", "Bo", "Cy"], ["Di"], []])
  await tool("activity_manage", { action: "create", type: "phone_call", participant_contact_ids: ["Bo"] })
  expect([await named(21), await named(23), await named(24)]).toEqual([[], ["Bo"], []])
})

it("what was missed goes as one message, up to a week late", async () => {
  const { person, remind, sentAt } = await startDelivery()
  await remind("Too long ago", "2031-04-17")
  await remind("Timed", "2031-04-20 18:00")
  await person("Ada", { birthday: "2000-04-21" })
  const missed = await sentAt("2031-04-25T06:00:00Z")
  expect(missed).toMatchObject([{ type: "digest", title: "Ada turned 31 on Monday, and 1 more" }])
  expect(missed[0].items.map(({ title }) => title)).toEqual(["Timed", "Ada's birthday"])
})

it("nothing is sent of the dead, the trash, or what is done, and someone restored in time is not missed", async () => {
  const { person, remind, tool, sentAt } = await startDelivery()
  await person("Ada", { birthday: "--04-16", status: "deceased" })
  await tool("reminder_manage", { action: "complete", id: (await remind("Done", "2031-04-16")).id })
  const { id } = await person("Bo", { birthday: "--04-16" })
  await remind("Ring Bo", "2031-04-16 12:00", { contact_id: id })
  await tool("contact_delete", { contact_id: id })
  expect(await sentAt("2031-04-16T09:00:00Z")).toEqual([])
  await tool("contact_restore", { contact_id: id })
  expect(titles(await sentAt("2031-04-16T12:00:00Z"))).toEqual(["Ring Bo at 12:00"])
})

it("a new channel gets nothing that fell due before it", async () => {
  const { remind, clock, addChannel, ntfy, sentAt } = await startDelivery()
  await remind("Early", "2031-04-16")
  clock.set("2031-04-16T09:00:00Z")
  await addChannel("ntfy")
  expect([(await sentAt("2031-04-16T09:01:00Z")).length, ntfy.sent.length]).toEqual([1, 0])
})

it("a favourite's birthday leads, and the user is wished their own, with no earlier notice", async () => {
  const { person, tool, sentAt } = await startDelivery()
  await tool("contact_update", { contact_id: "me", birthday: "1990-04-23" })
  await person("Ada", { birthday: "--04-16" })
  await person("Mum", { birthday: "1961-04-16", is_favorite: true })
  expect(titles(await sentAt("2031-04-16T08:00:00Z"))).toEqual(["Mum turns 70 today, and 1 more"])
  expect(titles(await sentAt("2031-04-23T08:00:00Z"))).toEqual(["Happy birthday to you"])
})
