import * as Effect from "effect/Effect"
import { Note } from "../../../domain/records/note.ts"
import type { ContactId } from "../../../domain/schema/fields.ts"
import type { ListOptions } from "../../../domain/schema/paging.ts"
import { ListSearch } from "../search/list-search.ts"
import { NEWEST_FIRST, storeOf } from "../store/store.ts"
import { Tags } from "./tags.ts"

interface NoteFilter extends ListOptions {
  readonly contact_id?: ContactId
  readonly query?: string
  readonly tags?: ReadonlyArray<string>
  readonly is_pinned?: boolean
}

export class Notes extends Effect.Service<Notes>()("Notes", {
  effect: Effect.gen(function* () {
    const store = yield* storeOf(Note)
    const tags = yield* Tags
    const search = yield* ListSearch
    const { create, get, update, remove, restore, having } = store

    const list = Effect.fnUntraced(function* (filter: NoteFilter) {
      const where = [
        having("contact_id", filter.contact_id),
        having("is_pinned", filter.is_pinned),
        filter.tags && tags.onContact("r.contact_id", filter.tags)
      ]
      const query = { where, orderBy: `r.is_pinned DESC, ${NEWEST_FIRST}` }
      if (filter.query === undefined) return yield* store.list(query, filter)
      return yield* search.notes(store, filter, query, filter)
    })

    return { create, get, update, remove, restore, list }
  })
}) {}
