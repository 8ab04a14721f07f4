import { Effect, Fiber } from "effect"
import { createHmac } from "node:crypto"
import { once } from "node:events"
import { createServer } from "node:net"
import { expect, it, onTestFinished } from "vitest"
import { TEST_LETTER } from "../../src/formats/messages/write.ts"
import { ServerConfig } from "../../src/services/system/config.ts"
import { send as sendMail } from "../../src/services/system/delivery/ways/email.ts"
import { publicLookup } from "../../src/services/system/delivery/ways/post.ts"
import { inCrm, runCommand, spawnCommand } from "../fixtures/cli.ts"
import { movableClock } from "../fixtures/clock.ts"
import { manage } from "../fixtures/crm.ts"
import { startDelivery } from "../fixtures/delivery.ts"
import { startMailServer, startReceiver } from "../fixtures/inboxes.ts"
import { scratchFolder, startServer } from "../fixtures/server.ts"
import { newVisitor, signedInVisitor } from "../fixtures/visitor.ts"

const pathIn = (text) => /https?:\/\/[^/]+(\/\S+key=\S+)/.exec(text)[1]
const channelCommand = (dataDir, ...words) => runCommand(["account", "channel", ...words, "--data-dir", dataDir])

it("the command line adds, lists, tests and removes channels; a webhook is signed and ntfy gets JSON", async () => {
  const [dataDir, receiver] = [scratchFolder(), await startReceiver()]
  const channel = (...words) => channelCommand(dataDir, ...words)
  const [, key] = /whsec_(\S+)/.exec((await channel("add", "webhook", `${receiver.url}/hush`)).stdout)
  await channel("add", "ntfy", `${receiver.url}/push/hush/`, "--ntfy-token", "tk_1")
  expect(receiver.posts).toEqual([])

  expect(await channel("test")).toMatchObject({ code: 0 })
  const [{ headers, body, json }, push] = receiver.posts
  const signed = `${json.id}.${headers["webhook-timestamp"]}.${body}`
  expect(headers["webhook-signature"]).toBe(
    `v1,${createHmac("sha256", Buffer.from(key, "base64")).update(signed).digest("base64")}`
  )
  expect(json).toMatchObject({ id: headers["webhook-id"], type: "test", items: [] })
  expect(push).toMatchObject({ path: "/push/", headers: { authorization: "Bearer tk_1" }, json: { topic: "hush" } })

  receiver.status = 307
  expect(await channel("test", "webhook")).toMatchObject({ code: 1, stderr: expect.stringContaining("no redirect") })
  expect(receiver.posts).toHaveLength(3)
  await channel("remove", "ntfy")
  expect((await channel("list")).stdout).toMatch(
    /^\w+ {2}webhook \(127.0.0.1:\d+\) {2}failing: The server answered 307.*\n$/
  )
})

it.each([
  [["add", "pigeon"], "one of email"],
  [["add", "webhook"], "needs a URL"],
  [["add", "ntfy", "https://push.example.test/"], "end in the topic"],
  [["add", "email", "a@example.test, b@example.test"], "not an email address"],
  [["add"], "needs KIND"],
  [["test", "--smtp-url", "smtp://mail.example.test"], "needs --mail-from"],
  [["test", "--smtp-url", "user:hunter2@mail"], "mail.example.com.\n"]
])("account channel %j is refused", async (words, reason) => {
  expect((await channelCommand(scratchFolder(), ...words)).stderr).toContain(reason)
})

it("the page refuses private addresses, the desktop, mail without a server, and a sixth channel", async () => {
  const { visitor, server } = await signedInVisitor()
  const receiver = await startReceiver()
  const add = async (kind, target) => (await visitor.post("/account/channels", { kind, target })).text
  expect(await add("webhook", receiver.url)).toContain("must be HTTPS")
  expect(await add("webhook", `https://localhost:${receiver.port}`)).toContain("public internet")
  expect(await add("desktop", "")).toContain("on the command line")
  expect(await add("email", "")).toContain("cannot send mail")
  expect((await visitor.open("/forgot-password")).status).toBe(404)

  await server.stop()
  await startServer({ dataDir: server.dataDir, port: Number(new URL(server.base).port), allowPrivateChannels: true })
  await visitor.open("/account").catch(() => {})
  for (const number of [1, 2, 3, 4, 5])
    expect(await add("webhook", `${receiver.url}/hush${number}`)).not.toContain("hush")
  expect(await add("webhook", `${receiver.url}/6`)).toContain("at most 5")
})

it("the rule is checked again at each sending, and on the addresses that a name has", async () => {
  const { visitor, server } = await signedInVisitor({ allowPrivateChannels: true })
  const receiver = await startReceiver()
  const page = await visitor.post("/account/channels", { kind: "webhook", target: receiver.url })
  expect((await visitor.post("/account/channels/test", { channel: page.value("channel") })).text).toContain("is sent")
  expect((await channelCommand(server.dataDir, "test")).stderr).toContain("public address")
  expect(receiver.posts).toHaveLength(1)
  expect(await new Promise((resolve) => publicLookup("localhost", {}, resolve))).toMatchObject({ _tag: "SendFailed" })
})

it("an address gets only a link until that is confirmed, and a refusal does not quote it", async () => {
  const smtp = await startMailServer()
  const { visitor, base, owner, server } = await signedInVisitor(smtp.options)
  const page = await visitor.post("/account/channels", { kind: "email", target: "" })
  const mail = await smtp.next()
  expect(mail).toMatchObject({ recipients: [owner.person.email], subject: "Confirm your address for Mob" })
  const stranger = newVisitor(base)
  await stranger.open(pathIn(mail.text))
  expect((await visitor.open("/account")).text).toContain("Not confirmed")
  await stranger.post(pathIn(mail.text))
  await visitor.post("/account/channels/test", { channel: page.value("channel") })
  expect((await smtp.next()).subject).toBe("Mob can reach you here")

  expect((await visitor.post("/account/channels", { kind: "email", target: "nobody@example.test" })).text).toContain(
    "answered 550"
  )
  expect(JSON.stringify(await inCrm(server.dataDir, manage("settings", "get")))).not.toContain("@example.test")
})

it("an address that is not confirmed is asked ten times a day at most", async () => {
  const smtp = await startMailServer()
  const { visitor } = await signedInVisitor({ ...smtp.options, rateLimit: 600 })
  const channel = (await visitor.post("/account/channels", { kind: "email", target: "x@example.test" })).value(
    "channel"
  )
  const statuses = []
  for (let times = 0; times < 10; times++)
    statuses.push((await visitor.post("/account/channels/test", { channel })).status)
  expect([statuses.at(-1), smtp.mails.length]).toEqual([429, 10])
})

it("a mail that Mob gives up on is cut off, so that it cannot arrive beside its retry", async () => {
  const silent = createServer().listen(0, "127.0.0.1")
  onTestFinished(() => void silent.close())
  await once(silent, "listening")
  const config = { smtpUrl: `smtp://127.0.0.1:${silent.address().port}`, mailFrom: "mob@example.test" }
  const message = { id: "msg_1", type: "test", items: [], ...TEST_LETTER }
  const sending = Effect.runFork(
    Effect.provideService(sendMail({ target: "a@example.test" }, message), ServerConfig, config)
  )
  const [connection] = await once(silent, "connection")
  const heard = []
  connection.on("data", (words) => heard.push(String(words))).on("error", () => {})
  const closed = new Promise((resolve) => connection.on("close", resolve))
  await Effect.runPromise(Fiber.interrupt(sending))
  connection.write("220 At last\r\n")
  await closed
  expect(heard).toEqual([])
})

/** A server that starts just after a weekly reminder fell due, and the mail that it sends by itself. */
const remindedByMail = async () => {
  const smtp = await startMailServer()
  const mob = await startDelivery({ hasWebhook: false })
  await mob.addChannel("email")
  await mob.person("<i>李明</i>")
  const { id } = await mob.remind("Ring", "2031-04-15 15:00", { contact_id: "<i>李明</i>", frequency: "weekly" })
  mob.clock.set("2031-04-15T15:00:00Z")
  const { base } = await startServer({ dataDir: mob.dataDir, ...smtp.options }, mob.clock.layer)
  const mail = await smtp.next()
  const reminder = () => mob.tool("reminder_manage", { action: "get", id })
  return { ...mob, base, mail, reminder, link: pathIn(mail.text), visitor: newVisitor(base) }
}

it("a reminder's page changes nothing until it is asked, and then only that turn, as a change of its own", async () => {
  const { base, mail, link, visitor, reminder, tool, clock } = await remindedByMail()
  expect(mail).toMatchObject({ recipients: ["wren@example.test"], subject: "Ring (<i>李明</i>) at 15:00" })
  expect(mail.html).toContain(`href="${base}${link}"`)
  expect(mail.html).not.toContain("<i>")
  expect((await visitor.open(link)).text).toContain("<i>李明</i> · Tuesday 15 April at 15:00")
  expect((await visitor.post(link.replace("key=", "key=A"), { choice: "done" })).status).toBe(404)
  expect((await visitor.post(link, { choice: "never" })).status).toBe(400)
  expect(await reminder()).toMatchObject({ status: "active", reminder_date: "2031-04-15" })

  clock.set("2031-04-23T06:00:00Z")
  expect((await visitor.post(link, { choice: "done" })).text).toContain("The next is on Tuesday 22 April")
  expect((await visitor.post(link, { choice: "done" })).text).toContain("Nothing to do")
  expect(await reminder()).toMatchObject({ reminder_date: "2031-04-22" })
  expect((await tool("change_manage", { action: "list" })).data[0].source).toBe("A reminder's page")
})

it("a reminder is snoozed from its page, whose link lasts 30 days", async () => {
  const { link, visitor, reminder, clock } = await remindedByMail()
  clock.set("2031-04-15T15:10:00Z")
  expect((await visitor.post(link, { choice: "hour" })).text).toContain("Snoozed until Tuesday 15 April at 16:10")
  expect(await reminder()).toMatchObject({ time: "16:10" })
  clock.set("2031-05-15T15:05:00Z")
  expect((await visitor.open(link)).status).toBe(404)
})

it("no snooze brings a turn forward, or swallows the next", async () => {
  const { link, visitor, clock } = await remindedByMail()
  const offeredAt = async (instant) => {
    clock.set(instant)
    return [...(await visitor.open(link)).markup.matchAll(/name="choice" value="(\w+)"/g)].map(([, name]) => name)
  }
  expect(await offeredAt("2031-04-15T16:00:00Z")).toEqual(["done", "hour", "day", "week"])
  expect(await offeredAt("2031-04-20T16:00:00Z")).toEqual(["done", "hour", "day"])
  expect(await offeredAt("2031-04-22T09:00:00Z")).toEqual(["done"])
  clock.set("2031-04-15T08:00:00Z")
  expect((await visitor.post(link, { choice: "hour" })).text).toContain("Tuesday 15 April at 16:00")
})

it("mob stdio and mob deliver send what is due, once between them", async () => {
  const [dataDir, receiver] = [scratchFolder(), await startReceiver()]
  const mob = await startDelivery({ dataDir, hasWebhook: false })
  const dueAMinuteAgo = async (title) => {
    mob.clock.set(Date.now() - 180_000)
    await mob.remind(title, new Date(Date.now() - 60_000).toISOString().slice(0, 16))
  }
  await dueAMinuteAgo("First")
  await mob.addChannel("webhook", receiver.url)
  expect(await runCommand(["deliver", "--data-dir", dataDir])).toMatchObject({ code: 0, stdout: "Sent 1 message.\n" })
  await dueAMinuteAgo("Second")
  const stdio = spawnCommand(["stdio", "--data-dir", dataDir, "--base-url", "https://mob.test"])
  expect([(await receiver.next()).json.items, (await receiver.next()).json.items]).toMatchObject([
    [{ title: "First" }],
    [{ title: "Second", url: expect.stringContaining("https://mob.test/reminder?") }]
  ])
  stdio.child.stdin.end()
  expect(await stdio.ended).toMatchObject({ code: 0, stdout: "" })
  expect((await runCommand(["deliver", "--data-dir", dataDir])).stdout).toBe("Sent 0 messages.\n")
})

it("a password is reset by a link that works once, for an hour, and the answer names no account", async () => {
  const [smtp, clock] = [await startMailServer(), movableClock()]
  const { visitor, base, owner } = await signedInVisitor({ ...smtp.options, baseUrl: "http://mob.test" }, clock.layer)
  const forgetful = newVisitor(base)
  expect((await forgetful.open("/account")).markup).toContain('href="/forgot-password"')
  const ask = async (email) => (await forgetful.post("/forgot-password", { email })).markup
  expect(await ask("stranger@example.test")).toBe(await ask(owner.person.email))
  const expired = await smtp.next()
  expect(expired).toMatchObject({
    recipients: [owner.person.email],
    text: expect.stringContaining("http://mob.test/reset")
  })
  clock.advanceMinutes(61)
  expect((await forgetful.open(pathIn(expired.text))).status).toBe(404)

  for (let times = 0; times < 4; times++) await ask(owner.person.email.toUpperCase())
  const [link, other] = [pathIn((await smtp.next()).text), pathIn((await smtp.next()).text)]
  expect((await forgetful.post(link, { password: "short" })).text).toContain("at least 8")
  expect((await forgetful.post(link, { password: "a new password" })).text).toContain("password is changed")
  for (const spent of [link, other])
    expect((await forgetful.post(spent, { password: "yet another one" })).status).toBe(404)
  expect(await visitor.isSignedIn()).toBe(false)
  await forgetful.signIn({ ...owner.person, password: "a new password" })
  expect([await forgetful.isSignedIn(), smtp.mails.length]).toEqual([true, 4])
})
