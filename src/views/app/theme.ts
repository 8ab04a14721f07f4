import { isJson, type Json, jsonIn } from "../replies.ts"

/** Mob's colours that give way to the host's. Its accents stay its own. */
const HOSTS_OWN = {
  "--page": "--color-background-primary",
  "--card": "--color-background-primary",
  "--well": "--color-background-secondary",
  "--ink": "--color-text-primary",
  "--muted": "--color-text-secondary",
  "--line": "--color-border-tertiary",
  "--sans": "--font-sans"
}

/** A change names only what has changed. */
export const followHost = ({ theme, styles, containerDimensions }: Json) => {
  const { style } = document.documentElement
  if (theme === "light" || theme === "dark") style.colorScheme = theme
  const { variables } = jsonIn(styles)
  if (isJson(variables)) {
    for (const [own, theirs] of Object.entries(HOSTS_OWN)) {
      const value = variables[theirs]
      style.setProperty(own, typeof value === "string" ? value : null)
    }
  }
  if (containerDimensions !== undefined) {
    const { height, maxHeight = height } = jsonIn(containerDimensions)
    style.setProperty("--room", typeof maxHeight === "number" ? `${maxHeight}px` : null)
  }
}
