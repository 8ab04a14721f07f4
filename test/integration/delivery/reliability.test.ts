import { Effect, Fiber } from "effect"
import { existsSync, readFileSync, rmSync } from "node:fs"
import { join } from "node:path"
import { expect, it, vi } from "vitest"
import { StorageError } from "../../../src/domain/errors.ts"
import { accountFile } from "../../../src/layers/sqlite/data-folder.ts"
import { SystemDatabase } from "../../../src/services/database.ts"
import { Accounts } from "../../../src/services/system/accounts/accounts.ts"
import { Channels } from "../../../src/services/system/delivery/channels.ts"
import { Delivery } from "../../../src/services/system/delivery/delivery.ts"
import { Sessions } from "../../../src/services/system/sessions/sessions.ts"
import { startDelivery } from "../../fixtures/delivery.ts"
import { onPostgres } from "../../fixtures/engine.ts"

const MORNING = "2031-04-16T08:00:00Z"
const keepSending = Effect.flatMap(Delivery, (delivery) => delivery.keepSending)
const channelsOf = async (tool) => (await tool("settings_manage", { action: "get" })).channels

it("however many processes look at once, a message goes once", async () => {
  const { remind, clock, newProcess, webhook } = await startDelivery()
  await remind("Ring", "2031-04-16")
  clock.set(MORNING)
  await Promise.all([newProcess(), newProcess(), newProcess()].flatMap(({ deliver }) => [deliver(), deliver()]))
  expect(webhook.tried).toHaveLength(1)
})

it("a failure is shown, tried again under its id, and from the third time told to the assistant", async () => {
  const { remind, tool, sentAt, webhook } = await startDelivery()
  const warnings = async () => (await tool("notification_list", { type: "custom" })).data.map(({ title }) => title)
  await remind("Ring", "2031-04-16")
  webhook.state = "failing"
  for (const time of ["00:00", "00:01", "00:20"]) await sentAt(`2031-04-16T08:${time}Z`)
  expect([webhook.tried.length, await warnings()]).toEqual([2, []])
  expect(await channelsOf(tool)).toEqual([{ kind: "webhook", last_error: "The server answered 503." }])
  for (const time of ["01:00", "05:00"]) await sentAt(`2031-04-16T08:${time}Z`)
  expect(await warnings()).toEqual(["Reminders are not reaching you by webhook"])

  webhook.state = "working"
  expect(await sentAt("2031-04-17T07:00:00Z")).toMatchObject([{ id: webhook.tried[0] }])
  expect([await channelsOf(tool), await warnings()]).toEqual([
    [{ kind: "webhook", last_sent_at: expect.any(String) }],
    []
  ])
})

it("a message is given up after a day, and one whose reminder was erased meanwhile is not sent", async () => {
  const { remind, tool, sentAt, webhook, dataDir } = await startDelivery()
  await remind("Given up", "2031-04-16")
  const { id } = await remind("Zanzibar", "2031-04-17")
  webhook.state = "failing"
  for (const instant of [MORNING, "2031-04-17T08:01:00Z"]) await sentAt(instant)
  if (!onPostgres) expect(readFileSync(join(dataDir, "system.db-wal"), "latin1")).not.toContain("Zanzibar")
  await tool("reminder_manage", { action: "delete", id, permanent: true })
  webhook.state = "working"
  expect([webhook.tried.length, await sentAt("2031-04-17T10:00:00Z")]).toEqual([3, []])
})

it("a channel that hangs holds up no other, and a process that ends while sending leaves its message to the next", async () => {
  const { remind, addChannel, clock, newProcess, webhook, ntfy, sentAt } = await startDelivery()
  await addChannel("ntfy")
  await remind("Ring", "2031-04-16")
  webhook.state = "hanging"
  clock.set(MORNING)
  const doomed = newProcess()
  const sending = doomed.fork(keepSending)
  await vi.waitFor(() => expect([ntfy.sent.length, webhook.tried.length]).toEqual([1, 1]), 30_000)
  await Effect.runPromise(Fiber.interrupt(sending))
  webhook.state = "working"
  expect(await sentAt("2031-04-16T08:01:00Z")).toEqual([])
  expect(await sentAt("2031-04-16T08:03:00Z")).toMatchObject([{ id: webhook.tried[0] }])
})

it("a process without a mail server says so, and leaves the mail ready for one that has", async () => {
  const { remind, addChannel, clock, newProcess, email, deliver, tool } = await startDelivery({ hasWebhook: false })
  const mailless = newProcess({ smtpUrl: undefined })
  const warnings = async () => (await tool("notification_list", { type: "custom" })).total
  await addChannel("email")
  await remind("Ring", "2031-04-16")
  clock.set(MORNING)
  for (let checks = 0; checks < 4; checks++) expect(await mailless.deliver()).toEqual({ sent: 0, failed: 1 })
  expect([(await channelsOf(tool))[0].last_error, await warnings()]).toEqual([expect.stringContaining("--smtp-url"), 1])
  await deliver()
  expect([email.tried.length, email.sent.length, await warnings()]).toEqual([1, 1, 0])
})

it("a message goes once when one process waits for its CRM for longer than a claim lasts", async () => {
  const { remind, clock, newProcess, webhook, sentAt } = await startDelivery()
  await remind("Ring", "2031-04-16")
  webhook.state = "failing"
  await sentAt(MORNING)
  webhook.state = "working"
  clock.advanceMinutes(1)

  const slow = newProcess()
  const [sessions, gate] = [await slow.run(Sessions), Effect.unsafeMakeLatch()]
  const { use } = sessions
  const waiting = vi.spyOn(sessions, "use").mockImplementation((id, work) => gate.whenOpen(use(id, work)))
  const late = slow.deliver()
  await vi.waitFor(() => expect(waiting).toHaveBeenCalled(), 30_000)
  await sentAt("2031-04-16T08:05:00Z")
  gate.unsafeOpen()
  await late
  expect(webhook.sent).toHaveLength(1)
})

it("a mail server that hangs gets ten connections, and holds up no other channel", async () => {
  const { remind, addChannel, clock, newProcess, email, webhook, sentAt } = await startDelivery()
  for (const name of ["a", "b", "c", "d"]) await addChannel("email", `${name}@example.test`)
  email.state = webhook.state = "failing"
  for (const time of ["12:00", "12:01", "12:02"]) {
    await remind("Ring", `2031-04-15 ${time}`)
    await sentAt(`2031-04-15T${time}:00Z`)
  }
  ;[email.state, email.tried.length, webhook.state] = ["hanging", 0, "working"]
  clock.advanceMinutes(5)
  const sending = newProcess().fork(keepSending)
  await vi.waitFor(() => expect([webhook.sent.length, email.tried.length]).toEqual([3, 10]), 30_000)
  await Effect.runPromise(Fiber.interrupt(sending))
  expect(email.tried).toHaveLength(10)
})

it.skipIf(onPostgres)("a CRM that cannot be opened shows as its channels' error", async () => {
  const { stop, dataDir, account, newProcess } = await startDelivery()
  await stop()
  rmSync(accountFile(dataDir, account.id))
  const { deliver, run } = newProcess()
  expect(await deliver()).toEqual({ sent: 0, failed: 1 })
  expect(await run(Effect.flatMap(Channels, ({ list }) => list(account.id)))).toMatchObject([
    { last_error: expect.stringContaining("database") }
  ])
})

it("a clock that was years ahead does not stop the digests", async () => {
  const { person, sentAt } = await startDelivery()
  await person("Ada", { birthday: "--04-17" })
  await sentAt("2040-01-01T12:00:00Z")
  await sentAt(MORNING)
  expect(await sentAt("2031-04-17T08:00:00Z")).toMatchObject([{ title: "Ada's birthday is today" }])
})

it("past 100 messages in a day, the rest wait for the next and go as one", async () => {
  const { run, account, channel, remind, sentAt, tool } = await startDelivery()
  const test = Effect.flatMap(Channels, ({ test }) => test(account.id, channel.id))
  await run(Effect.repeatN(test, 99))
  expect(await run(Effect.flip(test))).toMatchObject({ code: "limit_exceeded" })
  for (const time of ["12:00", "13:00"]) await remind("Ring", `2031-04-15 ${time}`)
  expect(await sentAt("2031-04-15T12:00:00Z")).toEqual([])
  expect((await channelsOf(tool))[0].last_error).toContain("100 messages")
  expect(await sentAt("2031-04-16T00:00:00Z")).toMatchObject([{ items: { length: 2 } }])
})

it("an error that was the CRM's and not the channel's is taken back when the CRM can be read again", async () => {
  const { run, deliver, clock, tool } = await startDelivery()
  vi.spyOn(await run(Sessions), "use").mockReturnValueOnce(new StorageError({ reason: "locked" }))
  expect(await deliver()).toEqual({ sent: 0, failed: 1 })
  expect(await channelsOf(tool)).toMatchObject([{ last_error: expect.any(String) }])
  clock.advanceMinutes(1)
  await deliver()
  expect(await channelsOf(tool)).toEqual([{ kind: "webhook" }])
})

it("with 2,000 accounts and nothing due, a minute's checking opens no CRM", async () => {
  const { run, account, deliver, clock } = await startDelivery()
  await deliver()
  const { sql, run: execute, write } = await run(SystemDatabase)
  const copies = Array.from({ length: 1999 }, (_, number) => `copy${number}`).flatMap((id) => [
    sql`INSERT INTO accounts ${sql.insert({ ...account, id, email: `${id}@example.test` })}`,
    sql`INSERT INTO channels (id, account_id, kind, target, is_trusted, active_since, failures)
      SELECT ${id}, ${id}, kind, target, is_trusted, active_since, failures FROM channels WHERE account_id = ${account.id}`,
    sql`INSERT INTO delivery_plans (account_id, due_at) SELECT ${id}, due_at FROM delivery_plans WHERE account_id = ${account.id}`
  ])
  await run(write(Effect.forEach(copies, execute)))
  const use = vi.spyOn(await run(Sessions), "use")
  for (let checks = 0; checks < 6; checks++) {
    clock.advanceMinutes(1 / 6)
    await deliver()
  }
  expect(use).not.toHaveBeenCalled()
  await run(write(execute(sql`UPDATE delivery_plans SET due_at = '' WHERE account_id = ${account.id}`)))
  await deliver()
  expect(use).toHaveBeenCalledOnce()
})

it.skipIf(onPostgres)("in a crowd of digests a timed reminder is planned first, and few CRMs stay open", async () => {
  const { run, remind, deliver, clock, account, dataDir } = await startDelivery()
  const [accounts, channels] = [await run(Accounts), await run(Channels)]
  const crowd = []
  for (let number = 0; number < 24; number++) {
    crowd.push(await run(accounts.create({ name: "Other", email: `${number}@example.test`, timezone: "UTC" })))
    await run(channels.add(crowd[number], { kind: "desktop", target: "" }, { isTrusted: true }))
  }
  await deliver()
  clock.set("2031-04-16T07:00:00Z")
  const { sql, run: execute, write } = await run(SystemDatabase)
  await remind("Ring", "2031-04-16 08:00")
  await deliver()
  await run(write(execute(sql`UPDATE delivery_plans SET due_at = '' WHERE account_id <> ${account.id}`)))
  const use = vi.spyOn(await run(Sessions), "use")
  clock.set(MORNING)
  await deliver()
  const isOpen = ({ id }) => existsSync(`${accountFile(dataDir, id)}-wal`)
  expect([use.mock.calls[0][0], isOpen(account), crowd.filter(isOpen).length]).toEqual([account.id, true, 17])
})
