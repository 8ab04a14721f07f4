import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import * as Record from "effect/Record"
import { InvalidInput } from "../../domain/errors.ts"
import { type Arguments, coerce } from "./coerce.ts"
import type { Operation, Tool } from "./tool.ts"

/** A call whose operation is chosen and whose arguments have their types. Its words are not yet resolved. */
export interface PreparedCall {
  readonly tool: Tool
  readonly operation: Operation
  /** "note_manage create", for messages. */
  readonly label: string
  readonly args: Arguments
}

/** Some models send every argument of a tool whatever the action. These say nothing, so ignoring them loses nothing. */
const isIdle = (name: string, value: unknown) =>
  value === false || name === "page" || name === "per_page" || name === "form"

export const prepare = (tool: Tool, raw: unknown) =>
  Either.gen(function* () {
    const { action, ...given } = yield* coerce(tool.shape, raw)
    const chosen = Predicate.isString(action) ? action : undefined
    const operation = tool.operations.get(chosen)
    if (operation === undefined) {
      return yield* Either.left(
        new InvalidInput({ message: `action is required: one of ${[...tool.operations.keys()].join(", ")}.` })
      )
    }
    if (chosen === undefined) return { tool, operation, label: tool.name, args: given } satisfies PreparedCall

    const { properties } = operation.shape
    const unused = Object.keys(given).find((name) => !(name in properties) && !isIdle(name, given[name]))
    if (unused !== undefined) {
      const known = Object.keys(properties).join(", ") || "no other arguments"
      return yield* Either.left(
        new InvalidInput({ message: `The action ${chosen} does not use ${unused}. It takes: ${known}.` })
      )
    }
    // Again, because this action may allow fewer choices than the tool as a whole.
    const args = yield* coerce(
      operation.shape,
      Record.filter(given, (_, name) => name in properties)
    )
    return { tool, operation, label: `${tool.name} ${chosen}`, args } satisfies PreparedCall
  })

export const missingFrom = ({ operation, args }: PreparedCall): Array<string> => {
  const isNamedByContact = operation.target !== undefined && args.contact_id !== undefined && !args.permanent
  return operation.shape.required.filter((name) => args[name] === undefined && !(name === "id" && isNamedByContact))
}

export const askForMissing = (call: PreparedCall): InvalidInput => {
  const missing = missingFrom(call).map((name) => {
    const shape = call.operation.shape.properties[name]
    return shape?.type === "string" && shape.choices ? `${name} (${shape.choices.join(", ")})` : name
  })
  return new InvalidInput({
    message: `${call.label} needs ${missing.join(" and ")}. Ask the user for what you do not know, then call again.`
  })
}
