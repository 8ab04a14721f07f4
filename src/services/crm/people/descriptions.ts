import * as Effect from "effect/Effect"
import {
  endsInRelative,
  isAmong,
  sexSaidIn,
  speaksOfAnother,
  tellingWordsOf
} from "../../../domain/identity/phrases.ts"
import { fitOf, type Relative } from "../../../domain/identity/relations.ts"
import { type Sex, sexOf } from "../../../domain/identity/sex.ts"
import { relationMeantBy, type TypeDefinition } from "../../../domain/records/relationship-types.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import { looseWords } from "../../../domain/text.ts"
import { CrmDatabase } from "../../database.ts"

/** Tells whether each word of a description fits a contact's job, company, city, tags, place of meeting or relation to the user. */
export const descriptionChecker = Effect.map(CrmDatabase, ({ sql, all, first }) => {
  const factsOf = (id: ContactId) =>
    all(sql<{ fact: string | null }>`
      SELECT concat_ws(' ', job_title, company, industry, met_at_location) AS fact FROM contacts WHERE id = ${id}
      UNION ALL SELECT city FROM addresses WHERE contact_id = ${id} AND deleted_at IS NULL
      UNION ALL SELECT t.name FROM contact_tags l JOIN tags t ON t.id = l.tag_id
        WHERE l.contact_id = ${id} AND t.deleted_at IS NULL
      UNION ALL SELECT 'work' FROM contacts c JOIN contacts me ON me.is_me = 1 AND me.company_key = c.company_key
        WHERE c.id = ${id} AND c.is_me = 0`)

  const tiesToUser = (id: ContactId) =>
    all(sql<Relative>`
      SELECT r.relationship_type, r.label, c.gender, c.pronouns
      FROM relationships r JOIN contacts c ON c.id = r.contact_id JOIN contacts me ON me.id = r.related_contact_id
      WHERE r.contact_id = ${id} AND r.deleted_at IS NULL AND me.is_me = 1`)

  const isKnownNotToBe = Effect.fnUntraced(function* (id: ContactId, sex: Sex) {
    if (sex === "") return false
    const row = yield* first(
      sql<Pick<Relative, "gender" | "pronouns">>`SELECT gender, pronouns FROM contacts WHERE id = ${id}`
    )
    return (sexOf(row?.gender ?? "") || sexOf(row?.pronouns ?? "") || sex) !== sex
  })

  return Effect.fnUntraced(function* (id: ContactId, description: string, types: ReadonlyArray<TypeDefinition>) {
    if (endsInRelative(description) || (yield* isKnownNotToBe(id, sexSaidIn(description)))) return false
    const words = tellingWordsOf(description)
    const facts = new Set((yield* factsOf(id)).flatMap(({ fact }) => looseWords(fact ?? "")))
    const ties = speaksOfAnother(description) ? [] : yield* tiesToUser(id)
    const isTie = (word: string) => {
      const relation = relationMeantBy(types, word)
      return ties.some(
        (tie) =>
          (relation && fitOf(relation, tie) === "yes") ||
          (word === "school" && tie.relationship_type === "classmate") ||
          types.some(({ name, category }) => name === tie.relationship_type && category === word && word !== "other")
      )
    }
    return words.length > 0 && words.every((word) => isAmong(facts, word) || isTie(word))
  })
})
