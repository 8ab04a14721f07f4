import type { Message } from "./model.ts"
import type { Reply, ToolCall } from "./reply.ts"

/** About 50,000 tokens. Past it the oldest turns are dropped, each whole, so that no result loses its call. */
const MOST_CHARACTERS = 200_000

const NOT_RUN = JSON.stringify({ error: { code: "cancelled", message: "This call was not run." } })

export const parsedArguments = ({ arguments: text }: ToolCall): unknown => {
  try {
    return JSON.parse(text.trim() || "{}")
  } catch {
    return undefined
  }
}

/** What has been said. It is fit to send at every moment, wherever a turn is cut short. */
export const makeHistory = (system: string) => {
  const turns: Array<Array<Message>> = []
  const add = (message: Message) => turns.at(-1)?.push(message)
  let unnamedCalls = 0

  return {
    messages: (): Array<Message> => [{ role: "system", content: system }, ...turns.flat()],

    beginTurn: (content: string) => {
      while (turns.length > 1 && JSON.stringify(turns).length > MOST_CHARACTERS) turns.shift()
      turns.push([{ role: "user", content }])
    },

    /** A message that got no answer is forgotten, so that saying it again does not record it twice. */
    endTurn: () => {
      if (turns.at(-1)?.length === 1) turns.pop()
    },

    /** Gives the reply's calls, each with the way to record its result. Until then it stands as not run. */
    addReply: (reply: Reply) => {
      const calls = reply.calls.map((call) => ({ ...call, id: call.id || `call_${++unnamedCalls}` }))
      const tool_calls = calls.map((call) => ({
        id: call.id,
        type: "function" as const,
        // Endpoints refuse a history that holds arguments which are not JSON.
        function: { name: call.name, arguments: JSON.stringify(parsedArguments(call) ?? {}) }
      }))
      add({ role: "assistant", content: reply.text, ...(calls.length > 0 && { tool_calls }) })
      return calls.map((call) => {
        const result = { role: "tool" as const, tool_call_id: call.id, content: NOT_RUN }
        add(result)
        return { call, record: (content: string) => void (result.content = content) }
      })
    }
  }
}
