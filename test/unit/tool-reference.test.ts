// After a change to a tool, `npm run docs:tools` writes both files again.
import { expect, it } from "vitest"
import { toolReference } from "../../scripts/tool-reference.js"
import { listingOf, TOOLS } from "../../src/tools/catalog.ts"

it("the tool list is the one that was reviewed", async () => {
  await expect(`${JSON.stringify(TOOLS.map(listingOf), null, 2)}\n`).toMatchFileSnapshot("__snapshots__/tools.json")
})

it("docs/tools.md is fresh", async () => {
  await expect(toolReference(TOOLS)).toMatchFileSnapshot("../../docs/tools.md")
})
