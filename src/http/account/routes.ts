import * as HttpRouter from "@effect/platform/HttpRouter"

export const accountRoutes = HttpRouter.empty
