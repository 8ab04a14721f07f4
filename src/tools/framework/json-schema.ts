import * as Record from "effect/Record"
import type { ObjectShape, Shape } from "../../domain/schema/shape.ts"

/** The part of JSON Schema that every model's API accepts. */
type JsonSchema = {
  readonly type: Shape["type"] | "integer"
  readonly description?: string
  readonly enum?: Array<string>
  readonly items?: JsonSchema
  readonly properties?: Record<string, JsonSchema>
  readonly required?: Array<string>
  readonly additionalProperties?: boolean
}

export type InputSchema = JsonSchema & { readonly type: "object"; readonly properties: Record<string, JsonSchema> }

export const inputSchemaOf = ({ properties, required, isOpen }: ObjectShape): InputSchema => ({
  type: "object",
  properties: Record.map(properties, jsonSchemaOf),
  ...(required.length > 0 && { required: [...required] }),
  // OpenAI's strict mode closes any other object itself.
  ...(Record.isEmptyReadonlyRecord(properties) && { additionalProperties: false }),
  ...(isOpen && { additionalProperties: true })
})

const jsonSchemaOf = (shape: Shape): JsonSchema => ({
  type: shape.isInteger ? "integer" : shape.type,
  ...(shape.type === "object" && inputSchemaOf(shape)),
  ...(shape.type === "array" && { items: jsonSchemaOf(shape.items) }),
  ...(shape.type === "string" && shape.choices && { enum: [...shape.choices] }),
  ...(shape.hint !== undefined && { description: shape.hint })
})
