import * as HttpRouter from "@effect/platform/HttpRouter"
import * as Effect from "effect/Effect"
import { onDemand } from "../../services/on-demand.ts"
import { asPage, type PageHandler } from "../pages/page.ts"

const pagesIn = <Module>(load: () => Promise<Module>) => {
  const module = onDemand(load)
  return <R>(pick: (module: Module) => PageHandler<R>) => asPage(Effect.flatMap(module, pick))
}

const reminder = pagesIn(() => import("./reminder.ts"))
const address = pagesIn(() => import("./address.ts"))
const password = pagesIn(() => import("./password.ts"))

/** The pages that messages link to. They need no sign-in. */
export const mailedRoutes = HttpRouter.empty.pipe(
  HttpRouter.get(
    "/reminder",
    reminder(({ show }) => show)
  ),
  HttpRouter.post(
    "/reminder",
    reminder(({ answer }) => answer)
  ),
  HttpRouter.get(
    "/confirm-address",
    address(({ show }) => show)
  ),
  HttpRouter.post(
    "/confirm-address",
    address(({ confirm }) => confirm)
  ),
  HttpRouter.get(
    "/forgot-password",
    password(({ showAsking }) => showAsking)
  ),
  HttpRouter.post(
    "/forgot-password",
    password(({ ask }) => ask)
  ),
  HttpRouter.get(
    "/reset-password",
    password(({ showChoosing }) => showChoosing)
  ),
  HttpRouter.post(
    "/reset-password",
    password(({ choose }) => choose)
  )
)
