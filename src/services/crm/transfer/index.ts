import * as Layer from "effect/Layer"
import { Exporter } from "./exporter.ts"
import { Importer } from "./importer.ts"

export const TransferServices = Layer.mergeAll(Importer.Default, Exporter.Default)
