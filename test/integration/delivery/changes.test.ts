import { expect, it } from "vitest"
import { startDelivery } from "../../fixtures/delivery.ts"

const titles = (messages) => messages.map(({ title }) => title)

it.each([
  ["a later time", { time: "09:00" }, { time: "18:00" }],
  ["a first time", {}, { time: "18:00" }],
  ["no time", { time: "07:00" }, { clear: ["time"] }]
])("giving a weekly reminder %s does not send its last turn again", async (_, before, change) => {
  const { remind, tool, sentAt } = await startDelivery()
  const { id } = await remind("Bins", "2031-04-16", { frequency: "weekly", ...before })
  expect(await sentAt(before.time ? `2031-04-16T${before.time}:00Z` : "2031-04-16T08:00:00Z")).toHaveLength(1)
  await sentAt("2031-04-18T12:00:00Z")
  await tool("reminder_manage", { action: "update", id, ...change })
  expect([await sentAt("2031-04-18T12:01:00Z"), await sentAt("2031-04-19T08:00:00Z")]).toEqual([[], []])
  expect(await sentAt("2031-04-23T18:00:00Z")).toMatchObject([{ items: [{ date: "2031-04-23" }] }])
})

it("a talk that is logged late ends a lapse, and the next lapse is told", async () => {
  const { person, tool, sentAt } = await startDelivery()
  const talked = (occurred_at) =>
    tool("activity_manage", { action: "create", type: "phone_call", participant_contact_ids: ["Ada"], occurred_at })
  await person("Ada", { keep_in_touch_days: 7 })
  await talked("2031-03-01")
  expect(titles(await sentAt("2031-04-16T08:00:00Z"))).toEqual(["Time to catch up with Ada?"])
  await talked("2031-04-01")
  expect(await sentAt("2031-04-17T08:00:00Z")).toEqual([])
  await talked("2031-04-13")
  expect([await sentAt("2031-04-20T08:00:00Z"), titles(await sentAt("2031-04-21T08:00:00Z"))]).toEqual([
    [],
    ["Time to catch up with Ada?"]
  ])
})

it("a lapse that a wrong clock told of is told when it comes", async () => {
  const { person, sentAt } = await startDelivery()
  await person("Ada", { keep_in_touch_days: 7 })
  await sentAt("2040-01-01T12:00:00Z")
  await sentAt("2031-04-16T08:00:00Z")
  expect(titles(await sentAt("2031-04-23T08:00:00Z"))).toEqual(["Time to catch up with Ada?"])
})

it("a day whose digest had nothing to tell gets one at a later digest_time, and only then", async () => {
  const { remind, configure, sentAt } = await startDelivery()
  await sentAt("2031-04-16T10:00:00Z")
  await remind("Call the vet", "today")
  await configure({ digest_time: "09:00" })
  expect(await sentAt("2031-04-16T10:01:00Z")).toEqual([])
  await configure({ digest_time: "18:00" })
  expect(await sentAt("2031-04-16T17:59:00Z")).toEqual([])
  expect(await sentAt("2031-04-16T18:00:00Z")).toMatchObject([{ items: [{ title: "Call the vet" }] }])
  await remind("Buy stamps", "today")
  await configure({ digest_time: "20:00" })
  expect(await sentAt("2031-04-16T20:00:00Z")).toEqual([])
})

const birthdayOf = async ({ person, tool }, name, birthday) => {
  const { id } = await person(name, { birthday })
  const [own] = (await tool("reminder_manage", { action: "list", contact_id: id })).data
  return (action, fields = {}) => tool("reminder_manage", { action, id: own.id, ...fields })
}

it("a birthday whose reminder is dismissed is not sent that year, nor ever while it is in the trash", async () => {
  const mob = await startDelivery()
  for (const [name, action] of Object.entries({ Ada: "dismiss", Bo: "delete", Cy: "complete" }))
    await (
      await birthdayOf(mob, name, "--04-16")
    )(action)
  const named = async (instant) => (await mob.sentAt(instant))[0].items.map(({ contact_name }) => contact_name)
  expect(await named("2031-04-16T08:00:00Z")).toEqual(["Cy"])
  expect(await named("2032-04-16T08:00:00Z")).toEqual(["Ada", "Cy"])
})

it("a birthday with a time is once in the digest, and follows a corrected date to its minute", async () => {
  const mob = await startDelivery()
  await (
    await birthdayOf(mob, "Ada", "--04-16")
  )("update", { time: "09:00" })
  await (
    await birthdayOf(mob, "Bo", "--06-16")
  )("update", { time: "18:00" })
  expect(await mob.sentAt("2031-04-16T08:00:00Z")).toMatchObject([{ items: [{ type: "birthday" }] }])
  expect(titles(await mob.sentAt("2031-04-16T09:00:00Z"))).toEqual(["Ada's birthday at 09:00"])
  await mob.tool("contact_update", { contact_id: "Bo", birthday: "--04-16" })
  expect(titles(await mob.sentAt("2031-04-16T18:00:00Z"))).toEqual(["Bo's birthday at 18:00"])
})
