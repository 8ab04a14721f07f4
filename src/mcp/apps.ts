/** The views as MCP Apps, revision 2026-01-26. */
import * as Effect from "effect/Effect"
import type { ExtrasKey, ViewName } from "../domain/views.ts"
import { builtView, versionOf } from "../services/built-views.ts"
import type { Tool } from "../tools/framework/tool.ts"
import { Visibility } from "../tools/visibility.ts"

export const APPS_EXTENSION_ID = "io.modelcontextprotocol/ui"
const APP_TYPE = "text/html;profile=mcp-app"

export const APPS_CAPABILITY = { [APPS_EXTENSION_ID]: { mimeTypes: [APP_TYPE] } }

export const EXTRAS_KEY: ExtrasKey = "mob-crm/view"

const fileOf = (view: ViewName) => `${view}.html`

/** What a tool's listing gains from its view. It harms no client, and some hosts draw views without saying so. */
export const appListing = Effect.fnUntraced(function* ({ view }: Tool) {
  if (view === undefined) return {}
  const resourceUri = `ui://mob/${view}-${yield* versionOf(fileOf(view))}`
  return { _meta: { ui: { resourceUri }, "ui/resourceUri": resourceUri } }
})

/** The page at `uri`, if its tool is on offer. An old chat asks for an earlier version, and gets today's. */
export const appAt = Effect.fnUntraced(function* (uri: string) {
  const name = /^ui:\/\/mob\/([a-z]+)-[\da-f]{8}$/.exec(uri)?.[1]
  const view = name && (yield* Visibility).tools(false).find((tool) => tool.view === name)?.view
  if (!view) return undefined
  return { uri, mimeType: APP_TYPE, text: yield* builtView(fileOf(view)), _meta: { ui: { prefersBorder: true } } }
})
