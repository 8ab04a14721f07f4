import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import { InvalidInput, type MobError } from "../../domain/errors.ts"
import type { Outline } from "../../domain/schema/kind.ts"
import { type ObjectShape, type Shape, shapeOf } from "../../domain/schema/shape.ts"
import type { ViewName } from "../../domain/views.ts"
import type { Crm } from "../../services/crm/crm.ts"
import type { Downloads } from "../../services/downloads.ts"
import type { Caller } from "./caller.ts"
import { type Arguments, pathTo } from "./coerce.ts"

export type ToolServices = Crm | Caller | Downloads

/** `edit` changes or removes what is there; `add` only adds. Both write. */
export type Access = "read" | "add" | "edit"

/** The record that an operation's `id` names, which may be by words or by its person alone. */
export interface Target {
  readonly kind: Outline
  readonly isDeleted?: boolean
  /** Arguments beside `contact_id` that say which record is meant when there is no id. */
  readonly narrowedBy?: ReadonlyArray<string>
  /** A field that the action needs. Of several records that fit, one that has it is meant. */
  readonly needs?: string
  /** The arguments that are new values when `id` is a real one. */
  readonly changes?: ReadonlyArray<string>
  /** Set where the result does not show the record, so that the user hears which one the words meant. */
  readonly tellsTitle?: boolean
}

interface OperationOptions {
  readonly access: Access
  /** Where the arguments decide the access, and `access` is the most that they can need. It runs before any transaction. */
  readonly accessFor?: (args: Arguments) => Effect.Effect<Access, MobError, Caller>
  readonly target?: Target
  /** Whether missing fields may be asked for in a form. Such an operation also takes `form: true`. */
  readonly hasForm?: boolean
  /** The most characters of the result, if not the usual number. */
  readonly resultLimit?: number
  /** The texts of the record at the top of the result are never cut, since no other call gives them. */
  readonly hasWholeTexts?: boolean
  /** The result is returned exactly as the handler made it. */
  readonly isVerbatim?: boolean
}

type Work = Effect.Effect<object, MobError, ToolServices>
/** What is done before the transaction opens, such as reading a file. It gives the work that is left. */
type Preparation = Effect.Effect<Work, MobError, ToolServices | Scope.Scope>

/** A plain tool's whole work, or one action of a `*_manage` tool. */
export type Operation = OperationOptions & { readonly shape: ObjectShape } & (
    | {
        /** Decodes arguments whose words are already resolved, and runs the handler. */
        readonly run: (args: unknown) => Work
      }
    | {
        /** The same for a handler in two steps, whose arguments have no words to resolve. */
        readonly begin: (args: unknown) => Preparation
      }
  )

interface OperationSpec<A, I> extends OperationOptions {
  readonly input: Schema.Schema<A, I>
  readonly handler: ((args: A) => Work) | { readonly inTwoSteps: (args: A) => Preparation }
}

interface ToolInfo {
  readonly name: string
  readonly title: string
  readonly description: string
  /** Its area, and `core` if it is for daily use. */
  readonly tags: ReadonlyArray<string>
  /** Whether it may run as a background job. */
  readonly isJob?: boolean
  /** The view that a host may draw beside its result. */
  readonly view?: ViewName
  /** It reads only in aid of its writing, and another tool shows the same records. A read-only caller does not get it. */
  readonly isForWriting?: boolean
}

export interface Tool extends ToolInfo {
  /** Every argument of every action. */
  readonly shape: ObjectShape
  /** By action. A plain tool has one, under `undefined`. */
  readonly operations: ReadonlyMap<string | undefined, Operation>
}

const refusal = (error: ParseResult.ParseError) => {
  const [issue] = ParseResult.ArrayFormatter.formatErrorSync(error)
  return new InvalidInput({ message: `${issue?.path.reduce(pathTo, "")} ${issue?.message}.` })
}

const FORM: Shape = { type: "boolean", hint: "Show the user a form" }

export const operation = <A, I>({ input, handler, ...options }: OperationSpec<A, I>): Operation => {
  const decode = Schema.decodeUnknownEither(input)
  const shape = shapeOf(input)
  const decoding =
    <B, R>(handle: (args: A) => Effect.Effect<B, MobError, R>) =>
    (args: unknown): Effect.Effect<B, MobError, R> =>
      Either.match(decode(args), { onLeft: (error) => Effect.fail(refusal(error)), onRight: handle })
  return {
    ...options,
    shape: options.hasForm ? { ...shape, properties: { ...shape.properties, form: FORM } } : shape,
    ...("inTwoSteps" in handler ? { begin: decoding(handler.inTwoSteps) } : { run: decoding(handler) })
  }
}

export const defineTool = <A, I>(spec: ToolInfo & OperationSpec<A, I>): Tool => {
  const { name, title, description, tags, isJob, view, ...work } = spec
  const only = operation(work)
  // A form can supply what is missing, so a client must not refuse the call beforehand.
  const shape = only.hasForm ? { ...only.shape, required: [] } : only.shape
  return { name, title, description, tags, isJob, view, shape, operations: new Map([[undefined, only]]) }
}

const widen = (known: Shape | undefined, shape: Shape): Shape =>
  known?.type === "string" && shape.type === "string" && known.choices && shape.choices
    ? { ...known, choices: [...new Set([...known.choices, ...shape.choices])] }
    : (known ?? shape)

/** A tool whose `action` chooses the operation. What each action requires is checked at run time. */
export const defineManageTool = ({
  actions,
  ...info
}: ToolInfo & { readonly actions: Record<string, Operation> }): Tool => {
  const properties: Record<string, Shape> = { action: { type: "string", choices: Object.keys(actions) } }
  for (const { shape } of Object.values(actions)) {
    for (const [name, property] of Object.entries(shape.properties))
      properties[name] = widen(properties[name], property)
  }
  return {
    ...info,
    shape: { type: "object", properties, required: ["action"] },
    operations: new Map(Object.entries(actions))
  }
}

export const NoArguments = Schema.Struct({})
