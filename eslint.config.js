import js from "@eslint/js"
import globals from "globals"
import tseslint from "typescript-eslint"
import { noImportCircles } from "./scripts/no-import-circles.js"

/** The folders of src, top first. Each may import only from those after it. */
const HOUSE = ["cli", "http", "mcp", "tools", "layers", "services", "formats", "domain"]

const importRules = (folder) => {
  const above = HOUSE.slice(0, HOUSE.indexOf(folder))
  const patterns = [
    {
      regex: "^(effect|@effect/[\\w-]+)$",
      message: "Import the module itself (effect/Effect): a package's index slows the start."
    },
    ...(above.length > 0 ? [{ regex: `^(\\.\\./)+(${above.join("|")})/`, message: "Imports point down only." }] : []),
    ...(folder === "mcp" ? [] : [{ regex: "^@modelcontextprotocol/", message: "Only src/mcp imports the MCP SDKs." }])
  ]
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } }
}

export default tseslint.config(
  { ignores: ["dist", "coverage", ".cache"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }] }
  },
  { files: ["public/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { mob: { rules: { "no-import-circles": noImportCircles } } },
    rules: {
      "mob/no-import-circles": "error",
      "@typescript-eslint/consistent-type-assertions": ["error", { assertionStyle: "never" }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "no-restricted-syntax": [
        "error",
        { selector: "NewExpression[callee.name='Date'][arguments.length=0]", message: "Time comes from Clock." },
        { selector: "MemberExpression[object.name='Date'][property.name='now']", message: "Time comes from Clock." }
      ]
    }
  },
  HOUSE.map(importRules),
  {
    files: ["src/views/**/*.ts"],
    languageOptions: { globals: globals.browser },
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: `^(\\.\\./)+(${HOUSE.join("|")})/|^effect`,
              allowTypeImports: true,
              message: "A view imports only types."
            }
          ]
        }
      ],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Stored text stays text."
        }))
      ]
    }
  }
)
