import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as AST from "effect/SchemaAST"
import { ContactId, Instant } from "./fields.ts"
import { type ObjectShape, shapeOf } from "./shape.ts"

const Stamps = Schema.Struct({ created_at: Instant, updated_at: Instant, deleted_at: Schema.optional(Instant) })

/** A record as it is stored and exported. */
export type Stored<A, Id> = { readonly id: Id } & A & typeof Stamps.Type

/** A record as it is read: with its contact's name, if it has a contact. */
export type Shown<A, Id> = Stored<A, Id> & { readonly contact_name?: string }

/** What an update takes. An absent field stays as it is; erasing is explicit. */
export type Changes<A> = Partial<A> & { readonly clear?: ReadonlyArray<string> }

/** A list of ids that is a field of the record and a table of its own. */
export interface Link {
  readonly field: string
  readonly table: string
  readonly ownColumn: string
  readonly otherColumn: string
}

interface KindSpec<A, I, Id> {
  /** Singular, in snake case. */
  readonly name: string
  readonly table: string
  readonly id: Schema.Schema<Id, string>
  readonly fields: Schema.Schema<A, I>
  readonly link?: Link
  /** Columns worked out from the fields, for indexes to sort and filter by. */
  readonly derive?: (fields: A) => Readonly<Record<string, string | number | undefined>>
}

/** A kind of record. Its one schema gives the type, the validation, the row decoding and the tool's arguments. */
export interface Kind<A, I, Id> extends KindSpec<A, I, Id> {
  readonly shape: ObjectShape
  /** The fields that hold one contact's id. */
  readonly contactFields: ReadonlyArray<string>
  readonly stored: Schema.Schema<Stored<A, Id>, { readonly id: string } & I & typeof Stamps.Encoded>
  /** Validates a whole record, fills in defaults and drops what is not a field. Throws on a bad one. */
  readonly validate: (record: unknown) => Stored<A, Id>
  readonly validateShown: (record: unknown) => Shown<A, Id>
}

/** What can be said of a kind without its types. */
export type Outline = Pick<Kind<unknown, unknown, string>, "name" | "table" | "link" | "shape" | "contactFields">

export const nounOf = (kindName: string): string => kindName.replaceAll("_", " ")

/** Decoding would check every field twice, before its defaults and after, and a record's schema transforms nothing else. */
const validatorOf = <A, I>(schema: Schema.Schema<A, I>) => {
  const { ast } = schema
  const defaults =
    AST.isTransformation(ast) && AST.isTypeLiteralTransformation(ast.transformation)
      ? ast.transformation.propertySignatureTransformations
      : []
  const check = Schema.validateSync(schema)
  return (record: unknown): A => {
    const values: Record<PropertyKey, unknown> = {}
    Object.assign(values, record)
    for (const { to, decode } of defaults)
      if (values[to] === undefined) values[to] = Option.getOrUndefined(decode(Option.none()))
    return check(values)
  }
}

export const defineKind = <A, I, Id extends string>(spec: KindSpec<A, I, Id>): Kind<A, I, Id> => {
  const shape = shapeOf(Schema.typeSchema(spec.fields))
  const stored = Schema.asSchema(Schema.extend(Schema.extend(Schema.Struct({ id: spec.id }), spec.fields), Stamps))
  const shown = Schema.extend(
    Schema.typeSchema(stored),
    Schema.Struct({ contact_name: Schema.optional(Schema.String) })
  )
  return {
    ...spec,
    shape,
    contactFields: Object.keys(shape.properties).filter((field) => shape.properties[field]?.words === "contact"),
    stored,
    validate: validatorOf(stored),
    validateShown: Schema.decodeUnknownSync(shown)
  }
}

export type StoredOf<K extends { validate: (record: unknown) => unknown }> = ReturnType<K["validate"]>
export type ShownOf<K extends { validateShown: (record: unknown) => unknown }> = ReturnType<K["validateShown"]>

/** The field of every record that belongs to one contact. */
export const belongsToContact = { contact_id: ContactId }
