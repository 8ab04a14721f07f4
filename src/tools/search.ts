import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { AnyOf, listOf, oneOf, Query } from "../domain/schema/fields.ts"
import { pagingFields } from "../domain/schema/paging.ts"
import { ENTITY_TYPES } from "../domain/search/documents.ts"
import { Duplicates } from "../services/crm/people/duplicates.ts"
import { GlobalSearch } from "../services/crm/search/global-search.ts"
import { defineTool } from "./framework/tool.ts"
import { duplicatesExtras } from "./view-extras.ts"

export const globalSearch = defineTool({
  name: "global_search",
  title: "Search everything",
  description:
    "Find people and records by a few key words, a phone number or an email, best first. Every word of query must match, else closest lists near misses. To search by meaning, send any_of: lawyer, solicitor, legal. is_near_match means only similar names were found.",
  tags: ["search", "core"],
  access: "read",
  input: Schema.Struct({
    query: Schema.optional(Query),
    any_of: Schema.optional(AnyOf),
    entity_types: Schema.optional(listOf(oneOf(...ENTITY_TYPES))),
    ...pagingFields
  }),
  handler: (request) => Effect.flatMap(GlobalSearch, ({ search }) => search(request))
})

export const contactFindDuplicates = defineTool({
  name: "contact_find_duplicates",
  title: "Find duplicate contacts",
  description:
    "Pairs of contacts that are likely one person, surest first, with a score from 0 to 1 and the reason. Ask the user, then contact_merge, or contact_update with not_duplicate_of.",
  tags: ["contacts"],
  isJob: true,
  view: "duplicates",
  access: "read",
  input: Schema.Struct(pagingFields),
  handler: (paging) => Effect.flatMap(Duplicates, ({ list }) => Effect.tap(list(paging), duplicatesExtras))
})
