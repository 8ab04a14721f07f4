/** Reads a tool's result, as an MCP host or /people hands it over. */
import type { Extras, ExtrasKey, Results } from "../domain/views.ts"

export const EXTRAS_KEY: ExtrasKey = "mob-crm/view"

export type Json = Readonly<Record<string, unknown>>

export interface Failure {
  readonly code?: unknown
  readonly message: string
  readonly candidates?: unknown
}

export interface Reply {
  readonly body: Json
  readonly failure?: Failure
  /** A host may leave them out, and then a view draws what the result alone says. */
  readonly extras?: Extras
}

export const isJson = (value: unknown): value is Json => typeof value === "object" && value !== null

export const jsonIn = (value: unknown): Json => (isJson(value) ? value : {})

export const listIn = (value: unknown): ReadonlyArray<unknown> => (Array.isArray(value) ? value : [])

export const failed = (message: string): Reply => ({ body: {}, failure: { message } })

/** The server's types hold each result to `Results`, so it is enough to tell one from something else altogether. */
const LANDMARKS: Record<keyof Results, string> = {
  contact_get: "contact_methods",
  contact_list: "data",
  contact_timeline: "data",
  note_list: "data",
  agenda: "data",
  relationship_map: "nodes",
  contact_find_duplicates: "data",
  change_manage: "data"
}

export const isResultOf = <Tool extends keyof Results>(tool: Tool, body: unknown): body is Results[Tool] =>
  Array.isArray(jsonIn(body)[LANDMARKS[tool]])

const isExtras = (value: unknown): value is Extras => Array.isArray(jsonIn(value).tools)

/** Some hosts pass on only the text, which is the same JSON. */
const parsed = (text: unknown): Json => {
  try {
    return jsonIn(JSON.parse(String(text)))
  } catch {
    return { error: { message: text } }
  }
}

export const replyFrom = (result: unknown): Reply => {
  const { structuredContent, content, _meta } = jsonIn(result)
  const body = isJson(structuredContent) ? structuredContent : parsed(jsonIn(listIn(content)[0]).text)
  const extras = jsonIn(_meta)[EXTRAS_KEY]
  const { error } = body
  return {
    body,
    failure: isJson(error)
      ? { ...error, message: typeof error.message === "string" ? error.message : "Mob gave no answer." }
      : undefined,
    extras: isExtras(extras) ? extras : undefined
  }
}
