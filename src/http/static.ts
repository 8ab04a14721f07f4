import * as HttpRouter from "@effect/platform/HttpRouter"

export const staticRoutes = HttpRouter.empty
