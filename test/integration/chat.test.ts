import { describe, expect, it } from "vitest"
import { MOST_CALLS_A_TURN } from "../../src/cli/chat/conversation.ts"
import { makeHistory } from "../../src/cli/chat/history.ts"
import { TOOLS } from "../../src/tools/catalog.ts"
import { inCrm, runCommand, startCommand } from "../fixtures/cli.ts"
import { addPerson, listed } from "../fixtures/crm.ts"
import { answersWhole, begins, calls, refuses, says, scriptedEndpoint, streams } from "../fixtures/model-endpoint.ts"
import { scratchFolder } from "../fixtures/server.ts"

/** A CRM that holds Ines Varga, and an endpoint. `script` may be a function of her record. */
const setUp = async (script) => {
  const dataDir = scratchFolder()
  const ines = await inCrm(dataDir, addPerson("Ines Varga"))
  const endpoint = await scriptedEndpoint(typeof script === "function" ? script(ines) : script)
  const args = ["chat", "--llm-url", endpoint.url, "--model", "scripted", "--data-dir", dataDir]
  return {
    ...endpoint,
    chat: (input, flags = [], env = {}) => runCommand([...args, ...flags], { input, env }),
    atKeyboard: () => startCommand(args, { isTTY: true }),
    people: () => inCrm(dataDir, listed("contact_list", {}, "name")),
    resultsIn: (index) =>
      endpoint.requests[index].messages.filter(({ role }) => role === "tool").map(({ content }) => JSON.parse(content))
  }
}

const deleteInes = calls(["contact_delete", { contact_id: "Ines" }])

describe("a conversation", () => {
  it("gives the model the catalog and prime, runs its calls, and keeps the history", async () => {
    const adding = calls(["contact_create", { first_name: "Zoë" }], ["contact_list", {}])
    const { chat, requests, people, resultsIn } = await setUp([adding, says("Add", "ed."), says("Two.")])
    expect(await chat("Add Zoë\n\nHow many?\n/exit\nUnread\n")).toMatchObject({
      code: 0,
      stdout: "Added.\nTwo.\n",
      stderr: '· contact_create first_name="Zoë"\n· contact_list\n'
    })
    expect(await people()).toContain("Zoë")
    expect(requests[0]).toMatchObject({ path: "/v1/chat/completions", model: "scripted", stream: true })
    expect(requests[0].headers.authorization).toBeUndefined()
    expect(requests[0].tools.map((tool) => tool.function.name)).toEqual(TOOLS.map(({ name }) => name))
    expect(requests[0].messages[0].content).toContain('"total_contacts":1')
    expect(resultsIn(1)).toMatchObject([{ name: "Zoë" }, { total: 2 }])
    expect(requests[2].messages.map(({ role }) => role).join()).toBe("system,user,assistant,tool,tool,assistant,user")
  })

  it("takes back a change on /undo, without the model", async () => {
    const { chat, requests, people } = await setUp([calls(["contact_create", { first_name: "Bo" }]), says("Added.")])
    const { stdout, stderr } = await chat("Add Bo\n/undo\n")
    expect(stdout + stderr).toContain("Added Bo.")
    expect(await people()).toEqual(["Ines Varga"])
    expect(requests).toHaveLength(2)
  })

  it("asks about a batch only if it would ask about a step", async () => {
    const batch = (...steps) =>
      calls(["batch_run", { steps: steps.map(([tool, args]) => ({ tool, arguments: args })) }])
    const add = (first_name) => ["contact_create", { first_name }]
    const script = [batch(add("Bo")), batch(add("Cy"), ["contact_delete", { contact_id: "Ines" }]), says("Done.")]
    const { chat, people } = await setUp(script)
    expect((await chat("Go\nn\n")).stderr.match(/Allow this/g)).toHaveLength(1)
    expect(await people()).toEqual(["Bo", "Ines Varga"])
  })

  it("neither lists nor runs a hidden tool", async () => {
    const { chat, requests, people } = await setUp([calls(["contact_create", { first_name: "Bo" }]), says("No.")])
    await chat("Add Bo\n", ["--only=tool:contact_list", "--only=tool:contact_create", "--read-only"])
    expect(requests[0].tools.map((tool) => tool.function.name)).toEqual(["contact_list"])
    expect(requests[0].messages[0].content).not.toContain("total_contacts")
    expect(await people()).toEqual(["Ines Varga"])
  })

  it("reads whole calls that all have the index 0, or neither index nor id", async () => {
    const whole = (first_name, rest) => ({
      tool_calls: [{ ...rest, function: { name: "contact_create", arguments: JSON.stringify({ first_name }) } }]
    })
    const deltas = [whole("Ame", { index: 0, id: "a" }), whole("Bo", { index: 0, id: "b" }), whole("Cy", {})]
    const { chat, people } = await setUp([streams(deltas, "stop"), says("Done.")])
    await chat("Add them\n")
    expect((await people()).sort()).toEqual(["Ame", "Bo", "Cy", "Ines Varga"])
  })

  it("takes answers in one piece from an endpoint that does not stream", async () => {
    const tool_calls = ["Ame", "Bo"].map((first_name) => ({
      function: { name: "contact_create", arguments: JSON.stringify({ first_name }) }
    }))
    const { chat, people } = await setUp([
      answersWhole({ content: null, tool_calls }),
      answersWhole({ content: "Done." })
    ])
    expect(await chat("Add them\n")).toMatchObject({ code: 0, stdout: "Done.\n" })
    expect((await people()).sort()).toEqual(["Ame", "Bo", "Ines Varga"])
  })

  it("tells the model of a call that cannot be run", async () => {
    const bad = calls(["no_such_tool", {}], ["contact_list", '{"page":'], ["contact_get", { who: "x" }])
    const { chat, resultsIn, requests } = await setUp([bad, says("Sorry.")])
    expect((await chat("Hello\n")).code).toBe(0)
    expect(resultsIn(1).map(({ error }) => error.code)).toEqual(Array(3).fill("invalid_input"))
    expect(requests[1].messages[2].tool_calls[1].function.arguments).toBe("{}")
  })

  it("bounds the calls in a turn, and leaves a history that can go on", async () => {
    const many = calls(...Array(MOST_CALLS_A_TURN + 2).fill(["data_statistics", {}]))
    const { chat, resultsIn } = await setUp([many, says("Going on.")])
    expect((await chat("Count\ngo on\n")).stderr).toContain(`Stopped after ${MOST_CALLS_A_TURN} tool calls`)
    expect(resultsIn(1).map(({ error }) => error?.code)).toEqual([
      ...Array(MOST_CALLS_A_TURN),
      "cancelled",
      "cancelled"
    ])
  })

  it("lets no escape code through, from the model, its calls or the endpoint's errors", async () => {
    const { chat } = await setUp([
      calls(["contact_get", { contact_id: "\x9b2J\u202e" }], ["\x1b[2J", {}]),
      says("a\x1b", "]0;title\x07\rb"),
      refuses(400, "\x1b[31mred")
    ])
    const { stdout, stderr } = await chat("One\nTwo\n")
    expect(stdout).toBe("a]0;titleb\n")
    expect(stderr.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u)
  })

  it("drops the oldest turns of a long history", () => {
    const history = makeHistory("system")
    for (const letter of "abcd") history.beginTurn(letter.repeat(90_000))
    expect(history.messages().map(({ content }) => content[0])).toEqual(["s", "b", "c", "d"])
  })
})

describe("a destructive call", () => {
  it("is shown by name, and runs after a yes", async () => {
    const { chat, people } = await setUp(({ id }) => [
      calls(["contact_list", {}], ["contact_delete", { contact_id: id }]),
      says("Gone.")
    ])
    expect((await chat("Delete Ines\nyes\n")).stderr).toContain('contact_delete contact_id="Ines Varga"\n  Allow this?')
    expect(await people()).toEqual([])
  })

  it.each(["n\n", "\n", ""])("is declined by the answer %j", async (answer) => {
    const { chat, people, resultsIn } = await setUp([deleteInes, says("Kept.")])
    await chat(`Delete Ines\n${answer}`)
    expect(resultsIn(1)[0].error.code).toBe("cancelled")
    expect(await people()).toEqual(["Ines Varga"])
  })

  it("does not swallow a piped message as its answer", async () => {
    const { chat, requests, people } = await setUp([deleteInes, says("Kept."), says("Hello.")])
    await chat("Delete Ines\nyesterday I met Bo\n")
    expect(requests[2].messages.at(-1).content).toBe("yesterday I met Bo")
    expect(await people()).toEqual(["Ines Varga"])
  })

  it("is not allowed by a yes typed before the question", async () => {
    const { atKeyboard, people } = await setUp([deleteInes, says("Kept."), says("Yes what?")])
    const { stdin, shows } = atKeyboard()
    stdin.write("Delete Ines\ry\r")
    await shows("stderr", "Allow this?")
    stdin.write("n\r")
    await shows("stdout", "Yes what?")
    expect(await people()).toEqual(["Ines Varga"])
  })

  it("is refused without a question when read-only", async () => {
    const { chat, resultsIn } = await setUp([calls(["note_manage", { action: "delete", id: "any" }]), says("No.")])
    expect((await chat("Delete the note\n", ["--read-only"])).stderr).not.toContain("Allow this?")
    expect(resultsIn(1)[0].error.code).toBe("forbidden")
  })
})

describe("an endpoint in trouble", () => {
  it("is asked again after a rate limit", async () => {
    const { chat } = await setUp([refuses(429, "Slow down", { "retry-after": "1" }), says("Here.")])
    expect(await chat("Hi\n")).toMatchObject({
      code: 0,
      stdout: "Here.\n",
      stderr: expect.stringContaining("again in 1 s")
    })
  })

  const halfCall = {
    tool_calls: [{ index: 0, id: "a", function: { name: "contact_create", arguments: '{"first_name":"X"}' } }]
  }

  it.each([
    ["a long rate limit", refuses(429, "Quota spent", { "retry-after": "3600" }), "Quota spent"],
    ["an unknown model", refuses(404, "No such model"), "Check --model"],
    ["silence", () => {}, "said nothing for 1 s"],
    ["a stream that stalls", begins({ content: "Wel" }), "said nothing for 1 s"],
    ["a stream that ends early", (response) => (begins(halfCall)(response), response.end()), "broke off"],
    ["a web page", (response) => response.end("<html>"), "not a chat completion"],
    ["JSON of another kind", refuses(200, "Busy"), "not a chat completion"],
    ["an empty answer", says(), "empty answer"]
  ])("costs one turn: %s", async (_, trouble, sentence) => {
    const { chat, requests, people } = await setUp([trouble, says("Better.")])
    const { code, stdout, stderr } = await chat("First\nSecond\n", ["--llm-timeout=1"])
    expect(stderr).toContain(sentence)
    expect(stdout).toMatch(/(^|\n)Better.\n$/)
    expect(code).toBe(1)
    expect(requests[1].messages.slice(1)).toEqual([{ role: "user", content: "Second" }])
    expect(await people()).toEqual(["Ines Varga"])
  })

  it("is named when it is down", async () => {
    const { chat, close, url } = await setUp([])
    close()
    expect(await chat("Hi\n")).toMatchObject({ code: 1, stderr: expect.stringContaining(`cannot reach ${url}`) })
  })

  it("gets the key, which is never shown", async () => {
    const { chat, requests } = await setUp([refuses(401, "Bad key not-a-real-key")])
    const { stderr } = await chat("Hi\n", [], { MOB_LLM_API_KEY: "not-a-real-key" })
    expect(requests[0].headers.authorization).toBe("Bearer not-a-real-key")
    expect(stderr).toContain("Bad key [key]. Check MOB_LLM_API_KEY.")
  })

  it("can be left with Ctrl-C, without leaving the conversation", async () => {
    const { atKeyboard } = await setUp([begins({ content: "Once upon" }), says("Short.")])
    const { stdin, shows, ended } = atKeyboard()
    stdin.write("A story\r")
    await shows("stdout", "Once upon")
    stdin.write("\x03")
    await shows("stderr", "Stopped.")
    stdin.write("Briefly\r")
    await shows("stdout", "Short.")
    stdin.write("\x04")
    expect((await ended).code).toBe(0)
  })
})
