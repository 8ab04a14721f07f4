import * as Layer from "effect/Layer"
import { Duplicates } from "./duplicates.ts"
import { GlobalSearch } from "./global-search.ts"
import { SearchIndex } from "./indexing.ts"

export const SearchServices = Layer.mergeAll(Duplicates.Default, GlobalSearch.Default, SearchIndex.Default)
