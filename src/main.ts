#!/usr/bin/env node
import * as NodeContext from "@effect/platform-node/NodeContext"
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Effect from "effect/Effect"
import { mob } from "./cli/mob.ts"
import { Logging } from "./layers/logging.ts"

mob(process.argv).pipe(
  Effect.provide([NodeContext.layer, Logging]),
  NodeRuntime.runMain({ disablePrettyLogger: true, disableErrorReporting: true })
)
