import * as Data from "effect/Data"
import { APIConnectionError, APIError } from "openai"

export class ModelFailed extends Data.TaggedError("ModelFailed")<{
  readonly message: string
  /** Set when asking again may help: the seconds that the endpoint asked for, or 0. */
  readonly retryAfter?: number
}> {}

export interface Endpoint {
  readonly url: string
  readonly model: string
  readonly apiKey: string | undefined
  readonly timeoutSeconds: number
}

const ADVICE = new Map([
  [401, "Check MOB_LLM_API_KEY."],
  [403, "Check MOB_LLM_API_KEY."],
  [404, "Check --model, and that --llm-url ends as the API's base does, usually in /v1."]
])

const isApiError = (error: unknown): error is APIError => error instanceof APIError

export const unreadable = ({ url }: Endpoint) =>
  new ModelFailed({ message: `The answer from ${url} broke off, or was not a chat completion.` })

export const silent = ({ url, timeoutSeconds }: Endpoint) =>
  new ModelFailed({
    message: `${url} said nothing for ${timeoutSeconds} s. A slow model needs a longer --llm-timeout.`
  })

export const failureOf = (endpoint: Endpoint, error: unknown) => {
  const { url, apiKey } = endpoint
  if (error instanceof APIConnectionError)
    return new ModelFailed({
      message: `Mob cannot reach ${url}. Start the model's server, or name another with --llm-url.`
    })
  if (!isApiError(error)) return unreadable(endpoint)
  const { status = 0, headers, message } = error
  // An endpoint may quote the key that it refuses.
  const detail = (apiKey ? message.replaceAll(apiKey, "[key]") : message).slice(0, 300).replace(/\.$/, "")
  const isPassing = status === 408 || status === 429 || status >= 500
  return new ModelFailed({
    message: `${url} answered: ${detail}. ${ADVICE.get(status) ?? ""}`.trim(),
    retryAfter: isPassing ? Number(headers?.get("retry-after")) || 0 : undefined
  })
}
