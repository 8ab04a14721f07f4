/** The URLs under /people, and the calls that they stand for. */
import type { Json } from "../replies.ts"
import type { Place } from "../scene.ts"

interface Route {
  readonly path: string
  readonly tool: Place["tool"]
  /** The only arguments that a URL can give. */
  readonly open: ReadonlyArray<string>
  readonly fixed?: Json
}

const LIST: Route = { path: "/people", tool: "contact_list", open: ["search", "page"], fixed: { per_page: 48 } }

const ROUTES: ReadonlyArray<Route> = [
  LIST,
  { path: "/people/person", tool: "contact_get", open: ["contact_id"] },
  { path: "/people/agenda", tool: "agenda", open: ["page"], fixed: { days_ahead: 60, per_page: 50 } },
  { path: "/people/map", tool: "relationship_map", open: ["contact_id", "depth", "family"] },
  { path: "/people/duplicates", tool: "contact_find_duplicates", open: ["page"], fixed: { per_page: 10 } },
  { path: "/people/changes", tool: "change_manage", open: ["page"], fixed: { action: "list" } }
]

export const placeAt = ({ pathname, search }: Location): Place => {
  const { tool, open, fixed } = ROUTES.find(({ path }) => path === pathname.replace(/\/$/, "")) ?? LIST
  const given = [...new URLSearchParams(search)].filter(([name]) => open.includes(name))
  return { tool, args: { ...Object.fromEntries(given), ...fixed } }
}

export const urlOf = ({ tool, args }: Place): string => {
  const { path, open } = ROUTES.find((route) => route.tool === tool) ?? LIST
  const query = new URLSearchParams()
  for (const name of open) {
    const value = args[name]
    if (value && (typeof value === "string" || typeof value === "number" || value === true))
      query.set(name, String(value))
  }
  return query.size === 0 ? path : `${path}?${query}`
}
