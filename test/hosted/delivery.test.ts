import { Redacted } from "effect"
import { expect, it } from "vitest"
import { startDelivery } from "../fixtures/delivery.ts"
import { startMailServer, startReceiver } from "../fixtures/inboxes.ts"
import { query } from "../fixtures/postgres/cluster.js"
import { spawnWorker } from "../fixtures/postgres/replicas.ts"
import { startServer } from "../fixtures/server.ts"

it("messages wait in the queue once, and each goes by a worker that can send it", async () => {
  const [receiver, smtp] = [await startReceiver(), await startMailServer()]
  const { clock, remind, addChannel, databaseUrl } = await startDelivery({ hasWebhook: false })
  const url = Redacted.value(databaseUrl)
  clock.set(Date.now() - 180_000)
  await remind("Ring", new Date(Date.now() - 60_000).toISOString().slice(0, 16))
  await addChannel("webhook", receiver.url)
  await addChannel("email")
  const waiting = async () =>
    (await query(url, "SELECT name FROM mob_queue.job WHERE state = 'created' ORDER BY name")).map(({ name }) => name)

  const replica = () => startServer({ databaseUrl, workers: 0, baseUrl: "https://mob.test" })
  await replica()
  await expect.poll(waiting, { timeout: 30_000 }).toEqual(["messages-mail", "messages-other"])
  await replica()
  expect(receiver.posts).toEqual([])

  await spawnWorker(url)
  expect((await receiver.next()).json.items).toMatchObject([{ url: expect.stringContaining("https://mob.test/") }])
  await expect.poll(waiting, { timeout: 30_000 }).toEqual(["messages-mail"])

  await startServer({ databaseUrl, ...smtp.options })
  expect((await smtp.next()).subject).toContain("Ring")
  await expect.poll(() => query(url, "SELECT id FROM messages")).toEqual([])
  expect([receiver.posts.length, smtp.mails.length]).toEqual([1, 1])
})
