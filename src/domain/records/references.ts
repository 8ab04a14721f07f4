import type { Outline } from "../schema/kind.ts"

/** A field that holds other records' ids, or their names. */
export interface Reference {
  readonly field: string
  /** The name of the kind that it leads to. */
  readonly target: string
  readonly by: "id" | "name"
}

const TYPE_REFERENCES: ReadonlyArray<Reference> = [
  { field: "activity_type_id", target: "activity_type", by: "id" },
  { field: "relationship_type", target: "relationship_type", by: "name" }
]

export const referencesOf = ({ contactFields, link, shape }: Outline): Array<Reference> => [
  ...contactFields.map((field): Reference => ({ field, target: "contact", by: "id" })),
  ...(link ? [{ field: link.field, target: link.otherColumn.replace(/_id$/, ""), by: "id" } as const] : []),
  ...TYPE_REFERENCES.filter(({ field }) => field in shape.properties)
]
