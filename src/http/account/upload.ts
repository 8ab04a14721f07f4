import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Effect from "effect/Effect"
import { InvalidInput } from "../../domain/errors.ts"
import { cut, LABEL_LIMIT } from "../../domain/text.ts"
import { MOST_FILE_BYTES } from "../../services/crm/transfer/importer.ts"
import { KIB, readBody } from "../body.ts"
import { checkCsrf } from "../pages/forms.ts"

const ROOM_FOR_FIELDS = 16 * KIB

const noFile = () => new InvalidInput({ message: "Choose a file to import." })

/** The file of a multipart form whose CSRF token is right. */
export const readUploadedFile = Effect.gen(function* () {
  const headers = { "content-type": (yield* HttpServerRequest).headers["content-type"] ?? "" }
  const body = yield* readBody(MOST_FILE_BYTES + ROOM_FOR_FIELDS)
  const form = yield* Effect.tryPromise({ try: () => new Response(body, { headers }).formData(), catch: noFile })
  const [csrf, file] = [form.get("csrf"), form.get("file")]
  yield* checkCsrf(typeof csrf === "string" ? csrf : null)
  if (file === null || typeof file === "string" || file.name === "") return yield* noFile()
  return { name: cut(file.name, LABEL_LIMIT), bytes: Buffer.from(yield* Effect.promise(() => file.arrayBuffer())) }
})
