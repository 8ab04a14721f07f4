/** What the script of /people asks for. A tool call takes the same way from here as it does from MCP. */
import * as HttpRouter from "@effect/platform/HttpRouter"
import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidInput, NotFound } from "../../domain/errors.ts"
import { MOST_PHOTO_BYTES } from "../../domain/records/photo.ts"
import { ContactId } from "../../domain/schema/fields.ts"
import { progressTo } from "../../mcp/progress.ts"
import { callNow, offeredTool } from "../../mcp/tool-calls.ts"
import { Photos } from "../../services/crm/records/photos.ts"
import { NO_FORMS } from "../../services/forms.ts"
import { accessEnded, onPass } from "../../services/pass.ts"
import { ServerConfig } from "../../services/system/config.ts"
import { contactUpdate } from "../../tools/contacts.ts"
import { Caller } from "../../tools/framework/caller.ts"
import { defineTool, type Tool } from "../../tools/framework/tool.ts"
import { asVisitor } from "../account/visitor.ts"
import { KIB, readBody, readJson } from "../body.ts"
import { Visit } from "../guard.ts"
import { checkCsrf } from "../pages/forms.ts"
import { failureResponse, type HttpFailure, json, Refusal } from "../responses.ts"

const PEOPLE_PAGE = { id: "people", name: "The people page" }

const SIGNED_OUT = failureResponse(new Refusal({ status: 401, code: "forbidden", message: "Sign in to go on." }))

const NO_PROGRESS = progressTo(() => Promise.resolve(), undefined)

const Call = Schema.Struct({ name: Schema.String, arguments: Schema.optional(Schema.Unknown) })

const offered = (name: string) => Effect.mapError(offeredTool(name), ({ message }) => new NotFound({ message }))

/** Answers with the result of the call that the request comes to. */
const answering = <R>(reading: Effect.Effect<{ readonly tool: Tool; readonly args: unknown }, HttpFailure, R>) =>
  asVisitor((account, pass) => {
    const answer = Effect.gen(function* () {
      yield* checkCsrf((yield* HttpServerRequest).headers["x-csrf-token"] ?? null)
      const call = callNow({ ...(yield* reading), forms: NO_FORMS, progress: NO_PROGRESS, isViewed: true })
      const { content, ...result } = yield* Effect.provideService(call, Caller, {
        crmId: account.id,
        isReadOnly: (yield* ServerConfig).readOnly,
        app: PEOPLE_PAGE,
        baseUrl: (yield* Visit).baseUrl
      })
      return json(result)
    })
    return Effect.catchAll(onPass(pass, answer, accessEnded), (failure) => Effect.succeed(failureResponse(failure)))
  }, SIGNED_OUT)

export const callFromPage = answering(
  Effect.gen(function* () {
    const call = yield* readJson(64 * KIB)
    if (!Schema.is(Call)(call)) return yield* new InvalidInput({ message: "Send a tool's name and its arguments." })
    return { tool: yield* offered(call.name), args: call.arguments }
  })
)

/** No model sends a photo, so this tool is in no catalog. It is on offer wherever contact_update is. */
const photoTool = (bytes: Uint8Array) =>
  defineTool({
    name: "photo_upload",
    title: "Give a contact a photo",
    description: "",
    tags: contactUpdate.tags,
    access: "edit",
    input: Schema.Struct({ contact_id: ContactId }),
    handler: ({ contact_id }) => Effect.flatMap(Photos, ({ set }) => Effect.as(set(contact_id, bytes), { contact_id }))
  })

export const putPhoto = answering(
  Effect.gen(function* () {
    yield* offered(contactUpdate.name)
    return { tool: photoTool(yield* readBody(MOST_PHOTO_BYTES)), args: yield* HttpRouter.params }
  })
)
