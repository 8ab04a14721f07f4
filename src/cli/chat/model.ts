import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import OpenAI from "openai"
import type { ToolListing } from "../../tools/catalog.ts"
import { type Endpoint, failureOf, type ModelFailed, silent, unreadable } from "./model-failure.ts"
import { asChunk, Chunk, Completion, NO_REPLY, type Reply, textIn, withChunk } from "./reply.ts"
import type { Screen } from "./screen.ts"

export type Message = OpenAI.ChatCompletionMessageParam

interface Question {
  readonly messages: ReadonlyArray<Message>
  readonly tools: ReadonlyArray<ToolListing>
}

export interface Model {
  readonly description: string
  /** Shows the answer's text as it arrives. It succeeds only with a whole answer. */
  readonly ask: (question: Question, screen: Screen) => Effect.Effect<Reply, ModelFailed>
}

const RETRY_SECONDS = [1, 2, 4]
const MOST_WAIT_SECONDS = 60

const functionFor = ({ name, description, inputSchema }: ToolListing): OpenAI.ChatCompletionTool => ({
  type: "function",
  function: { name, description, parameters: { ...inputSchema } }
})

/** Chat completions, which compatible endpoints all speak. @effect/ai-openai speaks only OpenAI's Responses API. */
export const connectModel = (endpoint: Endpoint): Model => {
  const { url, model, apiKey, timeoutSeconds } = endpoint
  const headers = { "content-type": "application/json", ...(apiKey && { authorization: `Bearer ${apiKey}` }) }
  const client = new OpenAI({
    baseURL: url,
    // The library's own headers draw on the OPENAI_ variables, whose secrets are meant for another endpoint.
    apiKey: "unused",
    fetch: (address, request) => fetch(address, { ...request, headers }),
    logLevel: "off",
    maxRetries: 0
  })

  const awaiting = <A>(start: () => PromiseLike<A>) =>
    Effect.tryPromise({ try: start, catch: (error) => failureOf(endpoint, error) }).pipe(
      Effect.timeoutFail({ duration: timeoutSeconds * 1000, onTimeout: () => silent(endpoint) })
    )

  const decoded = <A, I>(schema: Schema.Schema<A, I>, value: unknown) =>
    Effect.mapError(Schema.decodeUnknown(schema)(value), () => unreadable(endpoint))

  const askOnce = Effect.fnUntraced(function* ({ messages, tools }: Question, screen: Screen) {
    const request = new AbortController()
    yield* Effect.addFinalizer(() =>
      Effect.zipRight(
        Effect.sync(() => request.abort()),
        screen.endAnswer
      )
    )
    const body = { model, messages: [...messages], tools: tools.length > 0 ? tools.map(functionFor) : undefined }
    const { data: stream, response } = yield* awaiting(() =>
      client.chat.completions.create({ ...body, stream: true }, { signal: request.signal }).withResponse()
    )
    if (response.headers.get("content-type")?.startsWith("application/json")) {
      const whole = asChunk(yield* decoded(Completion, yield* awaiting(() => response.json())))
      yield* screen.answer(textIn(whole))
      return withChunk(NO_REPLY, whole)
    }
    const chunks = stream[Symbol.asyncIterator]()
    const next = awaiting(() => chunks.next())
    let reply = NO_REPLY
    for (let step = yield* next; !step.done; step = yield* next) {
      const chunk = yield* decoded(Chunk, step.value)
      yield* screen.answer(textIn(chunk))
      reply = withChunk(reply, chunk)
    }
    return reply.finishReason === undefined ? yield* unreadable(endpoint) : reply
  }, Effect.scoped)

  const ask = (question: Question, screen: Screen, [pause, ...pauses] = RETRY_SECONDS): ReturnType<Model["ask"]> =>
    Effect.catchAll(askOnce(question, screen), (failure) => {
      const { retryAfter = Infinity, message } = failure
      if (pause === undefined || retryAfter > MOST_WAIT_SECONDS) return failure
      const seconds = Math.max(retryAfter, pause)
      return Effect.zipRight(
        screen.note(`${message} Trying again in ${seconds} s.`),
        Effect.delay(ask(question, screen, pauses), seconds * 1000)
      )
    })

  return { description: `${model} at ${url}`, ask }
}
