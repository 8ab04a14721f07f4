// The suite imports fs.globSync, which Node 20 lacks. Only its SDK runner calls it, and that is not used here.
import { register } from "node:module"
import { isMainThread } from "node:worker_threads"

const FS_WITH_GLOB = 'data:text/javascript,export * from "node:fs"; export const globSync = undefined'

export const resolve = (specifier, context, next) =>
  specifier === "fs" && context.parentURL?.includes("@modelcontextprotocol/conformance/dist")
    ? { url: FS_WITH_GLOB, shortCircuit: true }
    : next(specifier, context)

if (isMainThread) register(import.meta.url)
