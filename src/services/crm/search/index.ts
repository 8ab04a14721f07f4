import * as Layer from "effect/Layer"

export const SearchServices = Layer.empty
