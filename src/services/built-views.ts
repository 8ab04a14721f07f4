/** The browser's code, as scripts/build-views.js leaves it in dist/views. */
import * as Effect from "effect/Effect"
import { hash } from "node:crypto"
import { readFileSync } from "node:fs"
import { packageFile } from "./package-files.ts"

export const builtView = (name: string) => Effect.sync(() => readFileSync(packageFile("dist", "views", name), "utf8"))

const versions = new Map<string, string>()

/** A short digest of the file, for an address that may be cached. */
export const versionOf = (name: string) =>
  Effect.gen(function* () {
    const version = versions.get(name) ?? hash("sha256", yield* builtView(name)).slice(0, 8)
    versions.set(name, version)
    return version
  })
