/** Reads parsed JSON that may have any shape. What is not as expected counts as absent. */
import * as Predicate from "effect/Predicate"
import type { Values } from "../fit.ts"

export const objectIn = (value: unknown): Values => (Predicate.isRecord(value) ? value : {})

export const listIn = (value: unknown): ReadonlyArray<unknown> => (Array.isArray(value) ? value : [])

export const textIn = (value: unknown): string | undefined =>
  Predicate.isNumber(value) ? String(value) : Predicate.isString(value) && value.trim() !== "" ? value : undefined

export const flagIn = (value: unknown): boolean => value === true || value === 1 || value === "1" || value === "true"
