import { describe, expect, it } from "vitest"
import { connect, ERAS, eventsOf, openSession, startWithAccount, statelessRpc } from "../fixtures/mcp.ts"

const fieldsOf = (form) => form.requestedSchema.properties
const defaultsOf = (form) =>
  Object.fromEntries(
    Object.entries(fieldsOf(form)).flatMap(([name, field]) => ("default" in field ? [[name, field.default]] : []))
  )
const optionsOf = (field) => field.oneOf ?? field.items.anyOf
const titled = (field, words) => optionsOf(field).find(({ title }) => title.includes(words)).const

/** A user who keeps what is filled in and adds their own, form by form. An answer may be a function of the fields. */
const userOf = async (era, people = []) => {
  const { base, tokens } = await startWithAccount()
  const shown = []
  const answers = []
  const onForm = (form) => {
    shown.push(form)
    const answer = answers.shift()
    if (typeof answer === "string") return { action: answer }
    return {
      action: "accept",
      content: { ...defaultsOf(form), ...(typeof answer === "function" ? answer(fieldsOf(form)) : answer) }
    }
  }
  const crm = await connect(base, tokens, { era, onForm })
  const ids = []
  for (const name of people) {
    const [first_name, last_name] = name.split(" ")
    ids.push((await crm.call("contact_create", { first_name, last_name })).id)
  }
  return { ...crm, base, tokens, ids, shown, willAnswer: (...more) => answers.push(...more) }
}

describe.each(ERAS)("forms in %s", (era) => {
  it("never hold up a complete call", async () => {
    const { call, shown } = await userOf(era, ["Ilse Brandt"])
    await call("address_manage", { action: "add", contact_id: "Ilse", city: "Ghent" })
    await call("gift_manage", { action: "create", contact_id: "Ilse", name: "Kite", form: false })
    expect(shown).toEqual([])
  })

  it("show a contact's basics with all that is known, then each section chosen", async () => {
    const { call, shown, willAnswer, ids } = await userOf(era, ["Ilse Brandt"])
    willAnswer(
      { first_name: "Oona", nickname: "", sections: ["keeping_in_touch", "work", "how_we_met"] },
      { job_title: "Pilot" },
      (fields) => ({ met_through_contact_id: titled(fields.met_through_contact_id, "Ilse") }),
      { keep_in_touch_days: 14 }
    )
    const known = { last_name: "Reyes", nickname: "Oo", company: "Ferry Co", tags: ["Salt, pepper"] }
    const contact = await call("contact_create", known)
    expect(defaultsOf(shown[0])).toEqual({ ...known, tags: "Salt, pepper" })
    expect(shown[0].requestedSchema.required).toEqual(["first_name"])
    expect(shown.slice(1).map(({ message }) => message.split(": ")[1])).toEqual([
      "Work",
      "How we met",
      "Keeping in touch"
    ])
    expect(contact).toMatchObject({
      name: "Oona Reyes",
      company: "Ferry Co",
      job_title: "Pilot",
      keep_in_touch_days: 14
    })
    expect(contact).toMatchObject({ met_through_contact_id: ids[0], tags: ["Salt, pepper"] })
    expect(contact).not.toHaveProperty("nickname")
  })

  it.each(["decline", "cancel"])("write nothing after a %s, even at the last form", async (action) => {
    const { call, refused, willAnswer } = await userOf(era)
    willAnswer({ sections: ["work"] }, action)
    await refused("cancelled", "contact_create", { first_name: "Oona", form: true })
    expect(await call("data_statistics")).toMatchObject({ total_contacts: 0 })
  })

  it("offer titled pickers for people and types, with the model's words already chosen", async () => {
    const { call, shown, willAnswer, ids } = await userOf(era, ["Ilse Brandt", "Oona Reyes"])
    willAnswer((fields) => ({ related_contact_id: titled(fields.related_contact_id, "Oona") }))
    const tie = await call("relationship_manage", { action: "add", contact_id: "ilse", relationship_type: "mother" })
    expect(defaultsOf(shown[0])).toEqual({ contact_id: ids[0], relationship_type: "parent" })
    expect(tie.summary).toBe("Ilse Brandt is the parent of Oona Reyes")

    willAnswer((fields) => ({ type: titled(fields.type, "In person"), participant_contact_ids: ids }))
    const activity = await call("activity_manage", {
      action: "create",
      participant_contact_ids: "Oona",
      activity_type_id: "coffee"
    })
    expect(defaultsOf(shown[1])).toEqual({ participant_contact_ids: [ids[1]], activity_type_id: "Coffee" })
    expect(activity.participants).toHaveLength(2)
  })

  it("complete a reminder, an address with no part, a life event and a gift", async () => {
    const { call, willAnswer, ids } = await userOf(era, ["Ilse Brandt", "Oona Reyes"])
    const cases = [
      ["reminder_manage", "create", { title: "Ring", reminder_date: "2090-04-01" }],
      ["address_manage", "add", { city: "Ghent" }],
      ["life_event_manage", "create", { event_type: "moved", title: "To Ghent", related_contact_ids: [ids[1]] }],
      ["gift_manage", "create", { name: "Kite", estimated_cost: 12.5 }]
    ]
    for (const [tool, action, { related_contact_ids, ...answer }] of cases) {
      willAnswer({ ...answer, ...(related_contact_ids && { related_contact_ids }) })
      expect(await call(tool, { action, contact_id: "Ilse" })).toMatchObject({ contact_name: "Ilse Brandt", ...answer })
    }
  })

  it("take typed names when there are too many people to list", async () => {
    const { call, shown, willAnswer } = await userOf(era, ["Ilse Brandt", "Oona Reyes"])
    for (const batch of ["A", "B"]) {
      await call("batch_create_contacts", {
        contacts: Array.from({ length: 50 }, (_, n) => ({ first_name: `${batch}${n}` }))
      })
    }
    willAnswer({ participant_contact_ids: "Ilse, Oona Reyes" })
    expect((await call("activity_manage", { action: "create", type: "email" })).participants).toHaveLength(2)
    expect(fieldsOf(shown[0]).participant_contact_ids.type).toBe("string")
  })

  it("have their answers checked like arguments", async () => {
    const { refused, willAnswer } = await userOf(era)
    willAnswer(
      { first_name: "Oona", birthday: "2023-02-30" },
      { first_name: "x".repeat(501) },
      {},
      { first_name: "Oona", shoe: "9" }
    )
    expect((await refused("invalid_input", "contact_create")).message).toContain("birthday")
    await refused("limit_exceeded", "contact_create")
    expect((await refused("invalid_input", "contact_create")).message).toContain("needs first_name")
    expect((await refused("invalid_input", "contact_create")).message).toContain("shoe")
  })

  it("ask who is meant by each ambiguous name, in any tool", async () => {
    const { call, refused, shown, willAnswer, ids } = await userOf(era, [
      "Jo Brandt",
      "Jo Reyes",
      "Al Voss",
      "Al Quinn"
    ])
    const pick = (name, words) => (fields) => ({ [name]: titled(fields[name], words) })
    willAnswer(pick("contact_id", "Reyes"))
    expect(await call("contact_get", { contact_id: "Jo" })).toMatchObject({ id: ids[1] })

    willAnswer(pick("participant_contact_ids", "Brandt"), pick("participant_contact_ids", "Quinn"))
    const activities = ["Jo", "Al"].map((name) => ({ type: "email", participant_contact_ids: [name] }))
    const { data } = await call("batch_create_activities", { activities })
    expect(data.map(({ participants }) => participants[0].id)).toEqual([ids[0], ids[3]])
    expect(shown).toHaveLength(3)

    willAnswer({ contact_id: ids[2] }, "decline")
    await refused("invalid_input", "note_manage", { action: "create", contact_id: "Jo", body: "Fences" })
    await refused("cancelled", "note_manage", { action: "create", contact_id: "Jo", body: "Fences" })
    expect(await call("note_list")).toMatchObject({ total: 0 })
  })

  it("keep an ambiguous name through a form, and then ask about it", async () => {
    const { call, willAnswer, ids } = await userOf(era, ["Jo Brandt", "Jo Reyes", "Al Voss"])
    willAnswer({ type: "email" }, { participant_contact_ids: ids[1] })
    const { participants } = await call("activity_manage", { action: "create", participant_contact_ids: ["Al", "Jo"] })
    expect(participants.map(({ id }) => id).sort()).toEqual([ids[1], ids[2]])
  })

  it("leave the CRM free while one is open", async () => {
    const { base, tokens } = await startWithAccount()
    const other = await connect(base, tokens, { era })
    const onForm = async () => {
      const { first_name } = await other.call("contact_create", { first_name: "Ilse" })
      return { action: "accept", content: { first_name: `Not ${first_name}` } }
    }
    expect(await (await connect(base, tokens, { era, onForm })).call("contact_create")).toMatchObject({
      name: "Not Ilse"
    })
  })

  it("give way to an error that says what to ask, for a client without them", async () => {
    const { base, tokens } = await startWithAccount()
    const { refused } = await connect(base, tokens, { era })
    expect((await refused("invalid_input", "contact_create", { form: true })).message).toMatch(
      /first_name.*Ask the user/
    )
  })
})

it("gives a client of 2025-06-18 only the fields that it knows", async () => {
  const { base, tokens } = await startWithAccount()
  const session = await openSession(base, tokens, { protocolVersion: "2025-06-18", capabilities: { elicitation: {} } })
  const events = eventsOf(await session.send("tools/call", { name: "contact_create" }))
  const answer = async (content) => {
    const { id, params } = await events.nextMessage()
    await session.post({ id, result: { action: "accept", content } })
    return params
  }
  const basics = await answer({ first_name: "Oona", sections: "Personal, how we met" })
  await answer({})
  const personal = await answer({ status: "archived" })
  expect(basics).not.toHaveProperty("mode")
  expect(fieldsOf(basics).sections.type).toBe("string")
  expect(fieldsOf(personal).status).toMatchObject({
    enum: ["active", "archived", "deceased"],
    enumNames: ["Active", "Archived", "Deceased"]
  })
  expect((await events.nextMessage()).result.structuredContent).toMatchObject({ name: "Oona", status: "archived" })
})

describe("a stateless call that comes back with answers", () => {
  const FORMS = { elicitation: {} }

  it("is refused if its state is not answers", async () => {
    const { base, tokens } = await startWithAccount()
    for (const requestState of ["not base64!", btoa("[1]"), 7]) {
      const { error } = await statelessRpc(base, tokens, "tools/call", { name: "contact_create", requestState }, FORMS)
      expect(error.code).toBe(-32602)
    }
  })

  it("never goes to someone other than the person picked", async () => {
    const { base, tokens, call, ids } = await userOf(ERAS[1], ["Jo Brandt", "Jo Reyes"])
    const note = { name: "note_manage", arguments: { action: "create", contact_id: "Jo", body: "Fences" } }
    const { inputRequests, requestState } = (await statelessRpc(base, tokens, "tools/call", note, FORMS)).result
    await call("contact_delete", { contact_id: ids[0] })
    const inputResponses = { [Object.keys(inputRequests)[0]]: { action: "accept", content: { contact_id: ids[0] } } }
    const { result } = await statelessRpc(base, tokens, "tools/call", { ...note, inputResponses, requestState }, FORMS)
    expect(result.structuredContent.error.code).toBe("not_found")
  })
})
