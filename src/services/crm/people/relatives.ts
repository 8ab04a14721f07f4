import * as Effect from "effect/Effect"
import { fitOf, type Relation, type Relative, waysRoundTo } from "../../../domain/identity/relations.ts"
import { describeRelationship } from "../../../domain/records/relationship.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { fold, looseWords } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"

/** Someone whom words mean or, with a `doubt`, only might. The doubt says what is known instead. */
export interface Finding {
  readonly id: ContactId
  readonly isDeleted: boolean
  readonly doubt?: string | undefined
}

interface RelativeRow extends Relative {
  readonly id: ContactId
  readonly name: string
  readonly nickname: string | null
  readonly deleted_at: string | null
  readonly related_name: string
}

const sentenceOf = ({ name, label, relationship_type, related_name }: RelativeRow) =>
  describeRelationship(name, label ?? relationship_type, related_name)

const findingOf = ({ id, deleted_at }: RelativeRow, doubt?: string): Finding => ({
  id,
  isDeleted: deleted_at !== null,
  doubt
})

/** Finds who is a relation to someone. Relatives in the trash are found too. */
export const relativeFinder = Effect.map(CrmDatabase, ({ sql, all }) => {
  const rowsOf = (owner: ContactId, types: ReadonlyArray<string>) =>
    all(sql<RelativeRow>`
      SELECT c.id, c.name, c.nickname, c.deleted_at, c.gender, c.pronouns, r.relationship_type, r.label, o.name AS related_name
      FROM relationships r JOIN contacts c ON c.id = r.contact_id JOIN contacts o ON o.id = r.related_contact_id
      WHERE r.related_contact_id = ${owner} AND r.deleted_at IS NULL AND ${sql.in("r.relationship_type", types)}
      ORDER BY c.sort_name, c.id`)

  return {
    /** Those who are recorded as that, but for those who are known not to be: a father is no "mother". */
    recorded: (owner: ContactId, relation: Relation) =>
      Effect.map(rowsOf(owner, relation.types), (rows) =>
        rows.flatMap((row) => {
          const fit = fitOf(relation, row)
          return fit === "no" ? [] : [findingOf(row, fit === "yes" ? undefined : sentenceOf(row))]
        })
      ),

    /**
     * Those who may be that by way of somebody else, as a sibling's mother is. All are in doubt, but for one whose
     * nickname has the very `word`: Mum's mother, "Nana Peg", is who the user calls Nana.
     */
    inferred: Effect.fnUntraced(function* (owner: ContactId, relation: Relation, word?: string) {
      const found: Array<Finding> = []
      for (const { first, second } of waysRoundTo(relation)) {
        for (const between of (yield* rowsOf(owner, [first])).filter(({ deleted_at }) => deleted_at === null)) {
          for (const row of yield* rowsOf(between.id, [second])) {
            if (row.id === owner || fitOf({ types: [second], sex: relation.sex }, row) === "no") continue
            const isCalledSo = word !== undefined && looseWords(row.nickname ?? "").includes(fold(word))
            found.push(findingOf(row, isCalledSo ? undefined : `${sentenceOf(row)}, and ${sentenceOf(between)}`))
          }
        }
      }
      return found
    })
  }
})
