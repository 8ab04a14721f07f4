import * as Layer from "effect/Layer"
import { GlobalSearch } from "./global-search.ts"
import { SearchIndex } from "./indexing.ts"

export const SearchServices = Layer.mergeAll(GlobalSearch.Default, SearchIndex.Default)
