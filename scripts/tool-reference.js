// Writes out the catalog for docs/tools.md. `npm run docs:tools` runs it, through the test that keeps that page fresh.
const code = (text) => `\`${text}\``
const cell = (text) => text.replaceAll("|", "\\|")
const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`).join("\n")

const typeOf = (shape) => {
  if (shape.type === "array") return `list of ${typeOf(shape.items)}`
  if (shape.type === "object") return `objects with ${Object.keys(shape.properties).map(code).join(", ")}`
  if (shape.choices) return shape.choices.map(code).join(", ")
  const words = typeof shape.words === "function" ? shape.words({}) : (shape.words ?? "")
  if (words.endsWith("contact")) return "contact"
  if (/date|instant|span|birthday/.test(words)) return "date"
  return shape.isInteger ? "integer" : shape.type
}

const argumentsOf = ({ properties, required }) =>
  Object.keys(properties).map((name) => code(name) + (required.includes(name) ? "\\*" : ""))

const section = ({ name, description, tags, isJob, shape, operations }) => {
  const only = operations.get(undefined)
  const effect = only && (only.access === "read" ? "Reads." : "Writes.")
  const facts = [effect, isJob && "Can run as a job.", `Tags: ${tags.map(code).join(", ")}.`]
  const actions = [...operations].map(([action, { access, shape }]) => [
    code(action),
    access === "read" ? "no" : "yes",
    argumentsOf(shape).join(", ")
  ])
  const { action, ...properties } = shape.properties
  const labels = argumentsOf({ properties, required: only?.shape.required ?? [] })
  const rows = Object.values(properties).map((property, index) => [
    labels[index],
    typeOf(property),
    property.hint ?? ""
  ])
  return [
    `## ${name}`,
    description,
    facts.filter(Boolean).join(" "),
    action && table(["Action", "Writes", "Arguments"], actions),
    rows.length > 0 && table(["Argument", "Type", "Notes"], rows)
  ].filter(Boolean)
}

export const toolReference = (tools) =>
  [
    "# Tools",
    "Generated from the catalog by `npm run docs:tools`. Each description is the one that a model reads. A *contact* is an id, a name, an email address or `me`, a *date* is ISO or plain words, and \\* marks what is required.",
    tools.map(({ name }) => `[${name}](#${name})`).join(" · "),
    ...tools.flatMap(section)
  ].join("\n\n") + "\n"
