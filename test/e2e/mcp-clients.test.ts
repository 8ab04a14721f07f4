import { Layer, Logger, LogLevel } from "effect"
import { describe, expect, it } from "vitest"
import { INSTRUCTIONS } from "../../src/tools/instructions.ts"
import { connect, ERAS, sdkClient, sdkTransport, STATELESS_ERA, startWithAccount } from "../fixtures/mcp.ts"
import { CALLBACK, fillIn, newPerson, signIn } from "../fixtures/oauth.ts"
import { startServer } from "../fixtures/server.ts"

/** What an app keeps for its SDK, with a user who signs up when the browser opens. */
const signingUp = () => {
  const kept = {}
  const provider = {
    redirectUrl: CALLBACK,
    clientMetadata: { client_name: "Test", redirect_uris: [CALLBACK], token_endpoint_auth_method: "none" },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => void (kept.client = client),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => void (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
    discoveryState: () => kept.discovery,
    saveDiscoveryState: (discovery) => void (kept.discovery = discovery),
    redirectToAuthorization: async (url) => {
      const redirect = await fillIn(url.href.replace("/authorize", "/signup"), newPerson())
      kept.callback = new URL(redirect.headers.get("location")).searchParams
    }
  }
  return { provider, kept }
}

const names = (list) => list.map(({ name }) => name)

describe.each(ERAS)("the official client of %s", (era) => {
  it("signs up from nothing but the URL, and says the homepage's five sentences in one call each", async () => {
    const { base } = await startServer()
    const { provider, kept } = signingUp()
    const first = sdkTransport(era, base, { authProvider: provider })
    await expect(sdkClient(era).client.connect(first)).rejects.toThrow()
    await first.finishAuth(era === STATELESS_ERA ? kept.callback : kept.callback.get("code"))
    const { client, call } = sdkClient(era)
    await client.connect(sdkTransport(era, base, { authProvider: provider }))
    expect(client.getInstructions()).toBe(INSTRUCTIONS)

    const contacts = [{ first_name: "Tom", birthday: "--08-21" }, { first_name: "Mike" }, { first_name: "Lisa" }]
    await call("batch_create_contacts", { contacts })
    await call("activity_manage", {
      action: "create",
      type: "email",
      participant_contact_ids: "Lisa",
      occurred_at: "2020-01-05"
    })

    const sarah = { first_name: "Sarah", last_name: "Chen", company: "Google", job_title: "Senior engineer" }
    expect(await call("contact_create", sarah)).toMatchObject(sarah)
    expect(await call("contact_get", { contact_id: "Tom" })).toMatchObject({ birthday: "--08-21" })
    const coffee = { type: "in_person", activity_type_id: "Coffee", location: "Blue Bottle", occurred_at: "yesterday" }
    expect(
      await call("activity_manage", { action: "create", participant_contact_ids: ["Mike"], ...coffee })
    ).toMatchObject({
      location: "Blue Bottle",
      participants: [{ name: "Mike" }]
    })
    const reminder = { action: "create", contact_id: "Lisa", title: "Call Lisa", reminder_date: "next Tuesday" }
    expect(new Date((await call("reminder_manage", reminder)).reminder_date).getUTCDay()).toBe(2)
    expect((await call("contacts_needing_attention")).data).toMatchObject([{ contact_name: "Lisa" }])
  })

  it("gets the same JSON as text and as structured content, for a result and for an error", async () => {
    const { base, tokens } = await startWithAccount()
    const { attempt } = await connect(base, tokens, { era })
    for (const result of [await attempt("prime"), await attempt("contact_get", { contact_id: "Nobody" })]) {
      expect(result.content).toEqual([{ type: "text", text: JSON.stringify(result.structuredContent) }])
    }
    await expect(attempt("contact_teleport")).rejects.toMatchObject({ code: -32602 })
  })

  it("is told of the rate limit in a result", async () => {
    const { base, tokens } = await startWithAccount({ rateLimit: 2 })
    const { call, refused } = await connect(base, tokens, { era })
    await Promise.all([call("prime"), call("prime")])
    expect((await refused("rate_limited", "prime")).retry_after_seconds).toBeGreaterThan(0)
  })

  it("can neither list nor use what the flags hide", async () => {
    const only = ["tag:gifts", "tool:prime", "resource:mob://today"]
    const { base, tokens } = await startWithAccount({ only, disable: ["tool:gift_manage"] })
    const { client, call, attempt } = await connect(base, tokens, { era })
    expect(names((await client.listTools()).tools)).toEqual(["prime", "gift_list"])
    expect(names((await client.listPrompts()).prompts)).toEqual(["gift_ideas"])
    expect(names((await client.listResources()).resources)).toEqual(["today"])
    expect((await client.listResourceTemplates()).resourceTemplates).toEqual([])
    expect(await call("gift_list")).toMatchObject({ total: 0 })
    await expect(attempt("gift_manage", { action: "create" })).rejects.toThrow("no tool")
    await expect(client.getPrompt({ name: "daily_briefing" })).rejects.toThrow("no prompt")
    await expect(client.readResource({ uri: "mob://contacts/me" })).rejects.toThrow("not found")
  })

  it("with a read-only grant reads and exports, and writes nothing", async () => {
    const { base, tokens } = await startWithAccount()
    const reader = await signIn(base, { ...tokens.person, read_only: "on" })
    const { client, call, refused } = await connect(base, reader, { era })
    const listed = names((await client.listTools()).tools)
    expect(listed).toEqual(expect.arrayContaining(["data_export", "note_manage", "contact_find_duplicates"]))
    for (const name of ["contact_create", "address_manage", "gift_manage"]) expect(listed).not.toContain(name)
    await refused("forbidden", "contact_create", { first_name: "Ilse" })
    await refused("forbidden", "address_manage", { action: "add", contact_id: "me", city: "Hull" })
    await refused("forbidden", "tag_manage", { action: "create", name: "Choir" })
    await call("data_export")
    expect(await call("data_statistics")).toMatchObject({ total_contacts: 0 })
  })

  it("gets prompts and resources with live data, and names completed", async () => {
    const { base, tokens } = await startWithAccount()
    const { client, call } = await connect(base, tokens, { era })
    const { id } = await call("contact_create", {
      first_name: "Íñigo",
      last_name: "Marsh",
      note: "Restores harmoniums"
    })
    await call("contact_create", { first_name: "Oona" })
    await call("reminder_manage", {
      action: "create",
      contact_id: id,
      title: "Return the ladder",
      reminder_date: "today"
    })
    await call("activity_manage", {
      action: "create",
      type: "other",
      title: "Canal walk",
      participant_contact_ids: id,
      occurred_at: "yesterday"
    })

    const textOf = async (name, args?) => (await client.getPrompt({ name, arguments: args })).messages[0].content.text
    expect(await textOf("daily_briefing")).toContain("Return the ladder")
    expect(await textOf("weekly_review")).toMatch(/Canal walk[^]*Return the ladder/)
    for (const name of ["meeting_prep", "log_interaction", "gift_ideas"]) {
      expect(await textOf(name, { contact_id: "inigo" })).toContain("Restores harmoniums")
      await expect(textOf(name)).rejects.toMatchObject({ code: -32602 })
    }
    expect(await textOf("gift_ideas", { contact_id: id, budget: "25 GBP" })).toContain("Budget: 25 GBP")

    const read = async (uri) => (await client.readResource({ uri })).contents[0]
    expect(await read("mob://today")).toMatchObject({
      mimeType: "text/markdown",
      text: expect.stringContaining("ladder")
    })
    expect((await read(`mob://contacts/${id}`)).text).toMatch(/^# Íñigo Marsh\n[^]*> Restores harmoniums/)
    expect((await read("mob://contacts/inigo%20marsh")).text).toContain(id)
    for (const uri of ["mob://contacts/nobody", "mob://contacts/%", "mob://contacts/", "mob://yesterday"]) {
      await expect(read(uri)).rejects.toThrow("not found")
    }

    const complete = async (ref, name, value) =>
      (await client.complete({ ref, argument: { name, value } })).completion.values
    expect(await complete({ type: "ref/prompt", name: "meeting_prep" }, "contact_id", "MAR")).toEqual(["Íñigo Marsh"])
    expect(await complete({ type: "ref/prompt", name: "gift_ideas" }, "budget", "o")).toEqual([])
    expect(await complete({ type: "ref/resource", uri: "mob://contacts/{id}" }, "id", "")).toEqual([
      "Íñigo Marsh",
      "Oona"
    ])
  })
})

it("logs a tool call by name, outcome and duration, and nothing that was said", async () => {
  const entries = []
  const logger = Logger.make(({ message, annotations }) =>
    entries.push([String(message), Object.fromEntries(annotations)])
  )
  const logging = Layer.merge(Logger.replace(Logger.defaultLogger, logger), Logger.minimumLogLevel(LogLevel.Debug))
  const { base, tokens } = await startWithAccount({}, logging)
  await (await connect(base, tokens)).refused("not_found", "contact_get", { contact_id: "Perpetua" })
  expect(entries).toContainEqual([
    "tool called",
    { tool: "contact_get", outcome: "not_found", millis: expect.any(Number) }
  ])
  expect(JSON.stringify(entries)).not.toContain("Perpetua")
})

it("does not start with an unknown visibility key", async () => {
  await expect(startServer({ disable: ["tag:gift"] })).rejects.toThrow('--disable has the unknown key "tag:gift"')
})
