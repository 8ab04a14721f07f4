import * as Command from "@effect/cli/Command"
import * as Effect from "effect/Effect"
import { converse } from "../chat/conversation.ts"
import { connectModel } from "../chat/model.ts"
import { withLocalCrm } from "../local.ts"
import { account, demo, disable, environment, flag, forgetful, only, readOnly, storage } from "../parsing/options.ts"
import { anyText, webAddress, wholeNumber } from "../parsing/values.ts"

const flags = {
  url: flag.or("llm-url", webAddress, "http://127.0.0.1:11434/v1", "An OpenAI-compatible endpoint."),
  model: flag.or("model", anyText("NAME"), "qwen3", "A model there that can call tools."),
  timeoutSeconds: flag.or("llm-timeout", wholeNumber("SECONDS", 1, 300), 120, "How long the endpoint may stay silent."),
  account,
  ...storage,
  forgetful,
  demo,
  readOnly,
  only,
  disable
}

export const chatCommand = Command.make(
  "chat",
  flags,
  Effect.fnUntraced(function* ({ url, model, timeoutSeconds, ...local }) {
    const apiKey = (yield* environment("MOB_LLM_API_KEY"))?.trim()
    yield* withLocalCrm(
      { ...local, command: "chat" },
      Effect.scoped(converse(connectModel({ url, model, timeoutSeconds, apiKey })))
    )
  })
).pipe(
  Command.withDescription(
    "Talk to Mob in the terminal, through a language model. The default endpoint is a local Ollama. One that needs a key gets it from MOB_LLM_API_KEY."
  )
)
