import * as Layer from "effect/Layer"

export const TransferServices = Layer.empty
