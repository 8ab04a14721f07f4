/** Which stored values become links. Each address is built here, so no value chooses its own scheme. */

const webAddressOf = (value: string, isSite: boolean) => {
  const address = isSite && /^[\w-]+(\.[\w-]+)+(\/|$)/.test(value) ? `https://${value}` : value
  return /^https?:\/\/\S+$/i.test(address) && URL.canParse(address) ? new URL(address).href : undefined
}

export const addressOf = (type: string, value: string): string | undefined => {
  // A very full result cuts long values short, and half an address leads somewhere else.
  if (/…$/.test(value)) return undefined
  if (type === "email")
    return /^[^\s@]+@[^\s@]+$/.test(value) ? `mailto:${encodeURIComponent(value).replace("%40", "@")}` : undefined
  if (type === "phone")
    return /^\+?[\d ().-]{3,30}$/.test(value) ? `tel:${value.replace(/\(0\)|[^+\d]/g, "")}` : undefined
  return webAddressOf(value, type === "website")
}
