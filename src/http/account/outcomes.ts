/** The parts of the account page. A message stands in the part that it is about. */
export type Part =
  | "sign-in"
  | "heading"
  | "apps"
  | "channels"
  | "devices"
  | "import"
  | "export"
  | "zone"
  | "calendar"
  | "password"
  | "delete"

/** An address names an outcome and never carries its words, so a link cannot put words on the page. */
const OUTCOMES = {
  expired: { part: "sign-in", message: "Sign in to go on." },
  left: { part: "sign-in", message: "You are signed out." },
  deleted: { part: "sign-in", message: "Your account has been deleted, with all that it held." },
  reset: { part: "sign-in", message: "Your password is changed. Sign in with it, here and in your apps." },
  added: { part: "channels", message: "The channel is added. Send it a test, to be sure that it works." },
  asked: { part: "channels", message: "A link is on its way. Open it to confirm the address." },
  tested: { part: "channels", message: "The test message is sent." },
  removed: { part: "channels", message: "The channel is removed." },
  digest: { part: "channels", message: "The time of your digest is saved." },
  revoked: { part: "apps", message: "That app is disconnected." },
  unsynced: { part: "devices", message: "That device can sync no more. It keeps the contacts that it has." },
  cancelled: { part: "import", message: "Nothing was imported." },
  undone: { part: "import", message: "The import is undone: the contacts that it created are in the trash." },
  zone: { part: "zone", message: "Your time zone is saved." },
  calendar: { part: "calendar", message: "This link is new. The old one no longer works." },
  password: {
    part: "password",
    message: "Your password is changed. Other browsers and all apps must sign in again, and devices need new passwords."
  }
} satisfies Record<string, { part: Part; message: string }>

export type Outcome = keyof typeof OUTCOMES

export const outcomeNamed = (name: string | null) => Object.entries(OUTCOMES).find(([key]) => key === name)?.[1]
