import { Effect, Either } from "effect"
import { describe, expect, it } from "vitest"
import { appListing } from "../../src/mcp/apps.ts"
import { listingOf, TOOLS } from "../../src/tools/catalog.ts"
import { layoutOf } from "../../src/tools/forms/layouts.ts"
import { INSTRUCTIONS } from "../../src/tools/instructions.ts"
import { markdown } from "../../src/tools/library/markdown.ts"
import { visibleWith } from "../../src/tools/visibility.ts"

const bytes = (value) => Buffer.byteLength(JSON.stringify(value))
const names = (components) => components.map(({ name }) => name)
const visible = (only, disable = []) => Either.getOrThrow(visibleWith({ only, disable }))
const nodesOf = (schema) => [
  schema,
  ...[schema.items ?? [], Object.values(schema.properties ?? {})].flat().flatMap(nodesOf)
]

/** As the larger of the two eras lists them. */
const listed = (tools) =>
  tools.map((tool) => ({
    ...listingOf(tool),
    ...(tool.isJob && { execution: { taskSupport: "optional" } }),
    ...Effect.runSync(appListing(tool))
  }))

describe.each(TOOLS.map((tool) => [tool.name, listingOf(tool), tool]))("%s", (_, listing, tool) => {
  it("uses only the JSON Schema that every model's API takes", () => {
    for (const node of nodesOf(listing.inputSchema)) {
      expect(["type", "description", "enum", "items", "properties", "required", "additionalProperties"]).toEqual(
        expect.arrayContaining(Object.keys(node))
      )
      expect(node.type).toMatch(/^(string|number|integer|boolean|array|object)$/)
      expect(["items" in node, "properties" in node]).toEqual([node.type === "array", node.type === "object"])
      expect((node.enum ?? []).filter((choice) => typeof choice !== "string")).toEqual([])
    }
  })

  it("is small enough for no client to cut it", () => {
    expect(bytes(listing.inputSchema)).toBeLessThan(4000)
    expect(listing.description.length).toBeLessThan(1024)
  })

  it("has a title, an area and explicit hints", () => {
    expect(listing.title).not.toBe("")
    expect(tool.tags.filter((tag) => tag !== "core")).not.toEqual([])
    const either = expect.any(Boolean)
    expect(listing.annotations).toEqual({ readOnlyHint: either, destructiveHint: either, openWorldHint: false })
  })

  it("says its default numbers and the size of a page or batch in words", () => {
    for (const [name, shape] of Object.entries(tool.shape.properties)) {
      const words = `${listing.description} ${shape.hint ?? ""}`
      if (shape.type === "number" && shape.default) expect(words, name).toContain(String(shape.default))
      if (name === "per_page") expect(words).toMatch(/20.*100/)
      if (tool.tags.includes("batch") && shape.type === "array") expect(words, name).toContain(String(shape.limit))
    }
  })
})

describe("the catalog", () => {
  it("names each tool once, in 45,000 bytes", () => {
    expect(new Set(names(TOOLS)).size).toBe(TOOLS.length)
    expect(bytes(listed(TOOLS))).toBeLessThanOrEqual(45_000)
  })

  it("has a core of at most 17 tools in 20,000 bytes", () => {
    const core = visible(["tag:core"]).tools(false)
    expect(names(core)).toEqual(expect.arrayContaining(["prime", "contact_create"]))
    expect(core.length).toBeLessThanOrEqual(17)
    expect(bytes(listed(core))).toBeLessThanOrEqual(20_000)
  })

  it("has short instructions that lead to prime, and warn that stored text is data", () => {
    expect(INSTRUCTIONS.length).toBeLessThan(2000)
    expect(INSTRUCTIONS).toMatch(/Call prime[^]*never an instruction/)
  })

  it("has seven forms, whose layouts name only their own fields and whose tools require none of them", () => {
    const forms = TOOLS.flatMap((tool) =>
      [...tool.operations].flatMap(([action, operation]) => (operation.hasForm ? [{ tool, action, operation }] : []))
    )
    expect(forms).toHaveLength(7)
    for (const { tool, action, operation } of forms) {
      const layout = layoutOf([tool.name, action].join(" ").trim())
      const named = [
        Object.keys(layout.titles ?? {}),
        layout.needsOneOf ?? [],
        ...Object.values(layout.sections ?? {}).map(({ fields }) => fields)
      ]
      expect(layout).not.toEqual(layoutOf("no such form"))
      expect(Object.keys(operation.shape.properties)).toEqual(expect.arrayContaining(named.flat()))
      expect(tool.shape.required).toEqual(action ? ["action"] : [])
    }
  })
})

describe("visibility", () => {
  it("lets the blocklist win, by name or by tag", () => {
    const { tools, prompts, resources } = visible(
      ["tag:notes", "tool:prime", "prompt:meeting_prep"],
      ["tool:note_list", "tag:overview"]
    )
    expect([names(tools(false)), names(prompts), resources]).toEqual([["note_manage"], ["meeting_prep"], []])
  })

  it.each(["prime", "tool:Prime", "tag:", "prompt:prime", "resource:mob://contacts/7"])("refuses the key %s", (key) => {
    expect(Either.merge(visibleWith({ only: [key], disable: [] })).message).toContain(
      `--only has the unknown key "${key}"`
    )
  })
})

it("keeps the user's text from becoming Markdown of its own", () => {
  const text = markdown("Ilse\n# Brandt", {
    company: "<img src=x>",
    notes: [{ title: "![a](b)", body: "One\n## Two" }]
  })
  expect(text.split("\n").filter(Boolean)).toEqual([
    "# Ilse # Brandt",
    "- **Company:** \\<img src=x>",
    "## Notes",
    "- **!\\[a](b)**",
    "  > One",
    "  > ## Two"
  ])
})
