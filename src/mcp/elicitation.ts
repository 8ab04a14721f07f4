/** Forms as MCP sends them, and answers as it brings them back. */
import * as Schema from "effect/Schema"
import type { Choice, Form, FormField } from "../services/forms.ts"

const options = (choices: ReadonlyArray<Choice>) => choices.map(({ value, title }) => ({ const: value, title }))

const typeOf = (field: FormField, hasTitledOptions: boolean) => {
  if (field.type === "choices") return { type: "array", items: { anyOf: options(field.choices) } }
  if (field.type !== "choice") return { type: field.type === "text" ? "string" : field.type }
  if (hasTitledOptions) return { type: "string", oneOf: options(field.choices) }
  return {
    type: "string",
    enum: field.choices.map(({ value }) => value),
    enumNames: field.choices.map(({ title }) => title)
  }
}

/** Titled options and multi-selects came with this revision. */
export const hasRichForms = (protocolVersion: string): boolean => protocolVersion >= "2025-11-25"

export const elicitation = ({ message, fields }: Form, isRich: boolean) => {
  const properties = fields.map((field): [string, object] => [
    field.name,
    { ...typeOf(field, isRich), title: field.title, description: field.hint, default: field.default }
  ])
  const required = fields.filter(({ isRequired }) => isRequired).map(({ name }) => name)
  const requestedSchema = { type: "object", properties: Object.fromEntries(properties), required }
  return { method: "elicitation/create", params: { ...(isRich && { mode: "form" }), message, requestedSchema } }
}

const Scalar = Schema.Union(Schema.String, Schema.Number, Schema.Boolean, Schema.Null)

export const FlatAnswer = Schema.Record({ key: Schema.String, value: Schema.Union(Scalar, Schema.Array(Scalar)) })

export const Elicited = Schema.Struct({
  action: Schema.Literal("accept", "decline", "cancel"),
  content: Schema.optionalWith(FlatAnswer, { nullable: true, default: () => ({}) })
})
