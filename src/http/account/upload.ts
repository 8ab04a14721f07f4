import { HttpServerRequest } from "@effect/platform/HttpServerRequest"
import * as Multipart from "@effect/platform/Multipart"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { InvalidInput } from "../../domain/errors.ts"
import { cut, LABEL_LIMIT } from "../../domain/text.ts"
import { MOST_FILE_BYTES } from "../../services/crm/import/reading.ts"
import { KIB, readBody } from "../body.ts"
import { checkCsrf } from "../pages/forms.ts"

const ROOM_FOR_FIELDS = 16 * KIB
const MOST_PARTS = 8
const SLICE = 64 * KIB

const noFile = () =>
  new InvalidInput({ message: "Choose a file to import. None arrived, or it was empty or cut short." })

/** In slices, so that the parser stops early at a body with too many parts. */
const partsOf = (body: Buffer, headers: Record<string, string>) =>
  Stream.range(0, Math.floor(body.length / SLICE), 1).pipe(
    Stream.map((index) => body.subarray(index * SLICE, (index + 1) * SLICE)),
    Stream.pipeThroughChannel(Multipart.makeChannel(headers, 1)),
    Stream.runCollect,
    // By default a JSON file would be taken for a field.
    Multipart.withLimits({ maxParts: Option.some(MOST_PARTS), fieldMimeTypes: [] }),
    Effect.mapBoth({ onSuccess: (parts) => [...parts], onFailure: noFile })
  )

/** The file of a multipart form whose CSRF token is right. */
export const readUploadedFile = Effect.gen(function* () {
  const parts = yield* partsOf(yield* readBody(MOST_FILE_BYTES + ROOM_FOR_FIELDS), (yield* HttpServerRequest).headers)
  yield* checkCsrf(parts.filter(Multipart.isField).find(({ key }) => key === "csrf")?.value ?? null)
  const file = parts.find(Multipart.isFile)
  if (file === undefined) return yield* noFile()
  const bytes = Buffer.concat([...(yield* Effect.mapError(Stream.runCollect(file.content), noFile))])
  // A browser sends an empty part when no file was chosen.
  return bytes.length > 0 ? { name: cut(file.name, LABEL_LIMIT), bytes } : yield* noFile()
})
