import type { Tool } from "./framework/tool.ts"

export const fileTools: ReadonlyArray<Tool> = []
