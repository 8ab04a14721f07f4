/** Prompts, resources and completion, which are the same in both eras. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { quote } from "../domain/errors.ts"
import { cut, LABEL_LIMIT } from "../domain/text.ts"
import { namesStartingWith } from "../services/crm/people/name-completion.ts"
import { CONTACT_ARGUMENT, renderPrompt } from "../tools/library/prompts.ts"
import { idIn, isTemplate, type Resource } from "../tools/library/resources.ts"
import { Visibility } from "../tools/visibility.ts"
import { appAt } from "./apps.ts"
import { inCrm, ListParams, method } from "./method.ts"
import { invalidParams, RESOURCE_NOT_FOUND, RpcError } from "./rpc.ts"

const MARKDOWN = "text/markdown"
const MOST_COMPLETIONS = 100

const promptNamed = (name: string) =>
  Effect.flatMap(Visibility, ({ prompts }) => {
    const prompt = prompts.find((one) => one.name === name)
    return prompt ? Effect.succeed(prompt) : invalidParams(`There is no prompt ${quote(name)}.`)
  })

const about = ({ name, title, description }: Resource) => ({ name, title, description, mimeType: MARKDOWN })

const resourceNotFound = (uri: string, why = "") =>
  new RpcError({ code: RESOURCE_NOT_FOUND, message: `Resource not found. ${why}`.trim(), data: { uri } })

const Reference = Schema.Union(
  Schema.Struct({ type: Schema.Literal("ref/prompt"), name: Schema.String }),
  Schema.Struct({ type: Schema.Literal("ref/resource"), uri: Schema.String })
)

const takesContact = Effect.fnUntraced(function* (ref: typeof Reference.Type, argument: string) {
  if (ref.type === "ref/prompt") {
    return (yield* promptNamed(ref.name)).arguments.includes(CONTACT_ARGUMENT) && argument === CONTACT_ARGUMENT.name
  }
  const resource = (yield* Visibility).resources.find(({ uri }) => uri === ref.uri)
  if (resource === undefined) return yield* invalidParams(`There is no resource ${quote(ref.uri)}.`)
  return isTemplate(resource) && argument === "id"
})

export const LIBRARY_METHODS = {
  "prompts/list": method(ListParams, () =>
    Effect.map(Visibility, ({ prompts }) => ({
      prompts: prompts.map(({ tags, request, data, ...listing }) => listing)
    }))
  ),

  "prompts/get": method(
    Schema.Struct({
      name: Schema.String,
      arguments: Schema.optionalWith(Schema.Record({ key: Schema.String, value: Schema.String }), { nullable: true })
    }),
    (params) =>
      Effect.gen(function* () {
        const prompt = yield* promptNamed(params.name)
        const text = yield* inCrm(renderPrompt(prompt, params.arguments ?? {}))
        return { description: prompt.description, messages: [{ role: "user", content: { type: "text", text } }] }
      })
  ),

  "resources/list": method(ListParams, () =>
    Effect.map(Visibility, ({ resources }) => ({
      resources: resources.filter((one) => !isTemplate(one)).map((one) => ({ uri: one.uri, ...about(one) }))
    }))
  ),

  "resources/templates/list": method(ListParams, () =>
    Effect.map(Visibility, ({ resources }) => ({
      resourceTemplates: resources.filter(isTemplate).map((one) => ({ uriTemplate: one.uri, ...about(one) }))
    }))
  ),

  "resources/read": method(Schema.Struct({ uri: Schema.String }), ({ uri }) =>
    Effect.gen(function* () {
      const app = yield* appAt(uri)
      if (app) return { contents: [app] }
      for (const resource of (yield* Visibility).resources) {
        const id = idIn(resource, uri)
        if (id === undefined) continue
        const text = yield* Effect.catchTag(inCrm(resource.read(id)), "NotFound", ({ message }) =>
          resourceNotFound(uri, message)
        )
        return { contents: [{ uri, mimeType: MARKDOWN, text }] }
      }
      return yield* resourceNotFound(uri)
    })
  ),

  "completion/complete": method(
    Schema.Struct({ ref: Reference, argument: Schema.Struct({ name: Schema.String, value: Schema.String }) }),
    ({ ref, argument }) =>
      Effect.gen(function* () {
        const names = (yield* takesContact(ref, argument.name))
          ? yield* inCrm(namesStartingWith(cut(argument.value, LABEL_LIMIT), MOST_COMPLETIONS + 1))
          : []
        return { completion: { values: names.slice(0, MOST_COMPLETIONS), hasMore: names.length > MOST_COMPLETIONS } }
      })
  )
}
