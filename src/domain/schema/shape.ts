import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import type * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"

/** How an argument's words become the value that its schema wants. */
export type Words =
  | "contact"
  | "deleted_contact"
  | "any_contact"
  | "listed_contact"
  | "past_date"
  | "future_date"
  | "past_day_or_month"
  | "partial_date"
  | "event_date"
  | "day_and_time"
  | "time"
  | "day_or_instant"
  | "first_day"
  | "last_day"
  | "instant"
  | "span_start"
  | "span_end"
  | "birthday"
  | "chinese_birthday"
  | "upper_case"

interface Traits {
  /** Shown to the model, and in forms. */
  readonly hint?: string
  /** A function chooses by the other arguments of the same object. */
  readonly words?: Words | ((siblings: Readonly<Record<string, unknown>>) => Words)
  /** The most characters of a string, or items of a list. */
  readonly limit?: number
  /** Free text, which keeps the space around it. */
  readonly isProse?: boolean
  /** Text of nothing but spaces is a value, where it would otherwise count as omitted. */
  readonly mayBeBlank?: boolean
  readonly isInteger?: boolean
  readonly default?: string | number | boolean
}

export interface ObjectShape extends Traits {
  readonly type: "object"
  readonly properties: Readonly<Record<string, Shape>>
  readonly required: ReadonlyArray<string>
  /** It takes other properties too, as they come. */
  readonly isOpen?: boolean
}

/** A schema flattened to what coercion, JSON Schema, forms and row decoding need to know. */
export type Shape =
  | (Traits & { readonly type: "string"; readonly choices?: ReadonlyArray<string> })
  | (Traits & { readonly type: "number" | "boolean" })
  | (Traits & { readonly type: "array"; readonly items: Shape })
  | ObjectShape

const TRAITS = Symbol.for("mob/Traits")

const traitsOf = (ast: AST.AST): Traits => Option.getOrElse(AST.getAnnotation<Traits>(ast, TRAITS), () => ({}))

export const withTraits = <A, I>(schema: Schema.Schema<A, I>, traits: Traits): Schema.Schema<A, I> =>
  schema.annotations({ [TRAITS]: { ...traitsOf(schema.ast), ...traits } })

const choiceOf = (ast: AST.AST) => (AST.isLiteral(ast) && Predicate.isString(ast.literal) ? [ast.literal] : [])

const bareShapeOf = (ast: AST.AST): Shape => {
  switch (ast._tag) {
    case "StringKeyword":
      return { type: "string" }
    case "NumberKeyword":
      return { type: "number" }
    case "BooleanKeyword":
      return { type: "boolean" }
    case "Literal":
      return { type: "string", choices: choiceOf(ast) }
    case "Refinement":
    case "Transformation":
      return shapeOfAst(ast.from)
    case "TupleType":
      if (ast.rest[0]) return { type: "array", items: shapeOfAst(ast.rest[0].type) }
      break
    case "TypeLiteral":
      return {
        type: "object",
        properties: Object.fromEntries(ast.propertySignatures.map(({ name, type }) => [name, shapeOfAst(type)])),
        required: ast.propertySignatures.filter(({ isOptional }) => !isOptional).map(({ name }) => String(name)),
        isOpen: ast.indexSignatures.length > 0
      }
    case "Union": {
      const [first, ...others] = ast.types.filter((member) => !AST.isUndefinedKeyword(member))
      if (first && others.length === 0) return shapeOfAst(first)
      return { type: "string", choices: ast.types.flatMap(choiceOf) }
    }
  }
  throw new Error(`A field's schema must be flat, and ${ast._tag} is not`)
}

const shapeOfAst = (ast: AST.AST): Shape => ({ ...bareShapeOf(ast), ...traitsOf(ast) })

export const shapeOf = <A, I>(struct: Schema.Schema<A, I>): ObjectShape => {
  const shape = shapeOfAst(struct.ast)
  if (shape.type !== "object") throw new Error("Only a struct has properties")
  return shape
}
