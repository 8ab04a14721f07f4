import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import { onDemand } from "../../services/on-demand.ts"

const pages = onDemand(() => import("./pages.ts"))
const calls = onDemand(() => import("./calls.ts"))

const page = Effect.flatMap(pages, ({ showPage }) => showPage)

export const peopleRoutes = HttpRouter.empty.pipe(
  HttpRouter.get("/people", page),
  HttpRouter.get("/people/:part", page),
  HttpRouter.post(
    "/people/call",
    Effect.flatMap(calls, ({ callFromPage }) => callFromPage)
  ),
  HttpRouter.put(
    "/people/photo/:contact_id",
    Effect.flatMap(calls, ({ putPhoto }) => putPhoto)
  )
)
