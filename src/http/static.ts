import { FileSystem } from "@effect/platform/FileSystem"
import * as HttpRouter from "@effect/platform/HttpRouter"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import { extname, join } from "node:path"
import { NotFound } from "../domain/errors.ts"
import { packageFile } from "../services/package-files.ts"
import { ServerConfig } from "../services/system/config.ts"
import { Visit } from "./guard.ts"
import { homepage } from "./pages/home.ts"
import { htmlResponse } from "./pages/page.ts"

const PUBLIC = packageFile("public")
const ASSETS = join(PUBLIC, "assets")

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".webmanifest": "application/manifest+json"
}

const home = Effect.gen(function* () {
  const template = yield* Effect.orDie((yield* FileSystem).readFileString(join(PUBLIC, "index.html")))
  return htmlResponse(homepage(template, (yield* Visit).baseUrl, yield* ServerConfig))
})

/** Only a name that the folder lists is served, so no path can lead out of it. */
const asset = Effect.gen(function* () {
  const files = yield* FileSystem
  const { name = "" } = yield* HttpRouter.params
  const names = yield* Effect.orDie(files.readDirectory(ASSETS))
  if (!names.includes(name)) return yield* new NotFound({ message: "Mob has no such file." })
  return HttpServerResponse.uint8Array(yield* Effect.orDie(files.readFile(join(ASSETS, name))), {
    contentType: CONTENT_TYPES[extname(name)],
    headers: { "cache-control": "max-age=600" }
  })
})

export const staticRoutes = HttpRouter.empty.pipe(HttpRouter.get("/", home), HttpRouter.get("/assets/:name", asset))
