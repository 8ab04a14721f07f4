import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { quote } from "../domain/errors.ts"
import { ServerConfig, type ServerOptions } from "../services/system/config.ts"
import { TOOLS } from "./catalog.ts"
import type { Tool } from "./framework/tool.ts"
import { PROMPTS } from "./library/prompts.ts"
import { RESOURCES } from "./library/resources.ts"

export class UnknownKey extends Data.TaggedError("UnknownKey")<{ readonly message: string }> {}

const keyed = <Component extends { readonly tags: ReadonlyArray<string> }>(
  components: ReadonlyArray<Component>,
  keyOf: (component: Component) => string
) =>
  components.map((component) => ({ component, keys: [keyOf(component), ...component.tags.map((tag) => `tag:${tag}`)] }))

const COMPONENTS = {
  tools: keyed(TOOLS, ({ name }) => `tool:${name}`),
  prompts: keyed(PROMPTS, ({ name }) => `prompt:${name}`),
  resources: keyed(RESOURCES, ({ uri }) => `resource:${uri}`)
}

const KEYS = new Set(Object.values(COMPONENTS).flatMap((all) => all.flatMap(({ keys }) => keys)))

const unknownKey = (flag: string, key: string) => {
  const tags = [...KEYS].flatMap((known) => /^tag:(.*)/.exec(known)?.[1] ?? []).sort()
  return new UnknownKey({
    message: `${flag} has the unknown key ${quote(key)}. A key is tool:NAME, prompt:NAME, resource:URI or tag:TAG, and the tags are: ${tags.join(", ")}.`
  })
}

const isForReading = ({ isForWriting, operations }: Tool) =>
  !isForWriting && [...operations.values()].some(({ access, accessFor }) => access === "read" || accessFor)

/** What is on offer. Listing and calling both start from here, so they cannot disagree. */
export const visibleWith = ({ only, disable }: Pick<ServerOptions, "only" | "disable">) => {
  for (const [flag, keys] of Object.entries({ "--only": only, "--disable": disable })) {
    const unknown = keys.find((key) => !KEYS.has(key))
    if (unknown !== undefined) return Either.left(unknownKey(flag, unknown))
  }
  const visible = <Component>(all: ReadonlyArray<{ component: Component; keys: Array<string> }>) =>
    all
      .filter(({ keys }) => only.length === 0 || keys.some((key) => only.includes(key)))
      .filter(({ keys }) => !keys.some((key) => disable.includes(key)))
      .map(({ component }) => component)
  const tools = visible(COMPONENTS.tools)
  const readingTools = tools.filter(isForReading)
  return Either.right({
    /** The same array each time. A caller who may only read does not get the tools that only write. */
    tools: (isReadOnly: boolean): ReadonlyArray<Tool> => (isReadOnly ? readingTools : tools),
    prompts: visible(COMPONENTS.prompts),
    resources: visible(COMPONENTS.resources)
  })
}

/** What this process's flags leave on offer. */
export class Visibility extends Effect.Service<Visibility>()("Visibility", {
  effect: Effect.flatMap(ServerConfig, visibleWith)
}) {}
