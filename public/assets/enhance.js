// Conveniences. Every page works without them.

const addCopyButton = (block) => {
  const code = block.querySelector("code")
  const button = Object.assign(document.createElement("button"), {
    type: "button",
    className: "plain small",
    textContent: "Copy",
    ariaLive: "polite"
  })
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(code.textContent)
      button.textContent = "Copied"
    } catch {
      // Browsers withhold the clipboard from pages that are not on HTTPS or loopback.
      getSelection().selectAllChildren(code)
      button.textContent = "Selected"
    }
    setTimeout(() => (button.textContent = "Copy"), 2000)
  })
  block.append(button)
}

const suggestTimeZones = (input) => {
  input.value ||= Intl.DateTimeFormat().resolvedOptions().timeZone ?? ""
  input.list.append(...Intl.supportedValuesOf("timeZone").map((zone) => new Option(zone)))
}

document.querySelectorAll(".copyable").forEach(addCopyButton)
document.querySelectorAll("input[name=timezone]").forEach(suggestTimeZones)
