#!/usr/bin/env node
import { runAsProcess } from "./cli/process.ts"

runAsProcess()
