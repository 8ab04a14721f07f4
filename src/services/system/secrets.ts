import { hash, randomBytes, timingSafeEqual } from "node:crypto"

export const newSecret = (): string => randomBytes(32).toString("base64url")

/** How tokens and codes are stored. They are too random to guess, so a fast hash is enough. */
export const hashOf = (secret: string): string => hash("sha256", secret, "base64url")

export const isSameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(hashOf(a)), Buffer.from(hashOf(b)))
