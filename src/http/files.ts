import * as HttpRouter from "@effect/platform/HttpRouter"

export const fileRoutes = HttpRouter.empty
