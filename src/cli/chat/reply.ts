import * as Schema from "effect/Schema"

export interface ToolCall {
  readonly id: string
  readonly name: string
  /** JSON, if the model wrote it well. */
  readonly arguments: string
}

/** One answer from the model, or as much of it as has arrived. */
export interface Reply {
  readonly text: string
  readonly calls: ReadonlyArray<ToolCall & { readonly index?: number }>
  /** Absent until the endpoint says that the answer is over. */
  readonly finishReason?: string
}

export const NO_REPLY: Reply = { text: "", calls: [] }

const maybe = <A, I>(schema: Schema.Schema<A, I>) => Schema.optionalWith(schema, { nullable: true })

const CallDelta = Schema.Struct({
  index: maybe(Schema.Number),
  id: maybe(Schema.String),
  function: maybe(Schema.Struct({ name: maybe(Schema.String), arguments: maybe(Schema.String) }))
})

const Delta = Schema.Struct({
  content: maybe(Schema.String),
  refusal: maybe(Schema.String),
  tool_calls: maybe(Schema.Array(CallDelta))
})

/** The part of a chat completion chunk that Mob reads. Compatible endpoints leave out or null much of the rest. */
export const Chunk = Schema.Struct({
  choices: maybe(Schema.Array(Schema.Struct({ delta: maybe(Delta), finish_reason: maybe(Schema.String) })))
})
export type Chunk = typeof Chunk.Type

/** The answer in one piece, from an endpoint that does not stream. */
export const Completion = Schema.Struct({
  choices: Schema.NonEmptyArray(Schema.Struct({ message: Delta, finish_reason: maybe(Schema.String) }))
})

export const asChunk = ({ choices: [{ message, finish_reason }] }: typeof Completion.Type): Chunk => {
  const tool_calls = message.tool_calls?.map((call, index) => ({ ...call, index }))
  return { choices: [{ delta: { ...message, tool_calls }, finish_reason: finish_reason || "stop" }] }
}

export const textIn = ({ choices }: Chunk): string => choices?.[0]?.delta?.content || choices?.[0]?.delta?.refusal || ""

/** A new id starts a new call even at an old index, because some endpoints number every call 0. */
const withDelta = (calls: Reply["calls"], { index, id, function: part }: typeof CallDelta.Type): Reply["calls"] => {
  const position = calls.findLastIndex((call) => call.index === index && (!id || call.id === id))
  const known = calls[position] ?? { index, id: id ?? "", name: "", arguments: "" }
  const call = {
    ...known,
    name: known.name || (part?.name ?? ""),
    arguments: known.arguments + (part?.arguments ?? "")
  }
  return position < 0 ? [...calls, call] : calls.with(position, call)
}

export const withChunk = (reply: Reply, chunk: Chunk): Reply => {
  const choice = chunk.choices?.[0]
  return {
    text: reply.text + textIn(chunk),
    calls: (choice?.delta?.tool_calls ?? []).reduce(withDelta, reply.calls),
    finishReason: choice?.finish_reason || reply.finishReason
  }
}
