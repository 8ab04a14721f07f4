import { FastCheck } from "effect"
import { expect, it } from "vitest"
import { quote } from "../../src/domain/errors.ts"
import { fold, isLongerThan, slug, splitText } from "../../src/domain/text.ts"
import { between, holds } from "../fixtures/dates.ts"

it.each([
  ["  Łucja   STRAßE ", "lucja strasse"],
  ["O’Néill", "oneill"],
  ["İpek Işık", "ipek isik"],
  ["Οδυσσέας", "οδυσσεασ"],
  ["がっこう", "がっこう"]
])("folds %s to %s", (text, folded) => expect(fold(text)).toBe(folded))

it("makes one slug of several spellings", () => {
  expect(new Set(["Best friend", "best-friend", "BEST_FRIEND"].map(slug))).toEqual(new Set(["best_friend"]))
})

it("counts an emoji as one character", () => {
  expect([500, 501].map((count) => isLongerThan("🦘".repeat(count), 500))).toEqual([false, true])
})

it("splits text into whole characters within the limit, and loses none", () =>
  holds(
    FastCheck.array(FastCheck.constantFrom("a", " ", "\n", "🦘"), { maxLength: 200, size: "max" }),
    between(2, 30),
    (characters, limit) => {
      const pieces = splitText(characters.join(""), limit)
      expect(pieces.join("")).toBe(characters.join(""))
      expect(pieces.filter((piece) => [...piece].length > limit || !piece.isWellFormed())).toEqual([])
    }
  ))

it("quotes only the start of a long text, in whole characters", () => {
  expect(quote(`x${"🦘".repeat(100)}`)).toBe(`"x${"🦘".repeat(39)}…"`)
})
