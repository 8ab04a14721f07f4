import * as Schema from "effect/Schema"
import { idOf } from "../schema/ids.ts"
import { defineKind } from "../schema/kind.ts"

/** One import of a file. It is in the trash once it has been undone. */
export const Import = defineKind({ name: "import", table: "imports", id: idOf("ImportId"), fields: Schema.Struct({}) })
