import { version } from "../../package.json"
import { INSTRUCTIONS } from "../tools/instructions.ts"
import { APPS_CAPABILITY } from "./apps.ts"

export const SERVER_INFO = { name: "mob", title: "Mob", version }

export const CAPABILITIES = { tools: {}, prompts: {}, resources: {}, completions: {}, extensions: APPS_CAPABILITY }

/** Options for a server of either SDK. Each would otherwise build an Ajv of its own, which Mob never uses. */
export const SERVER_OPTIONS = {
  instructions: INSTRUCTIONS,
  jsonSchemaValidator: {
    getValidator: (): never => {
      throw new Error("Mob checks arguments and answers against its own schemas")
    }
  }
}
