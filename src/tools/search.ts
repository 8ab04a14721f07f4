import type { Tool } from "./framework/tool.ts"

export const searchTools: ReadonlyArray<Tool> = []
