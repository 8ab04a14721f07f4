import * as Effect from "effect/Effect"
import { execFile } from "node:child_process"
import type { Message, Words } from "../../../../domain/delivery/message.ts"
import { codeOf, type Destination, SendFailed } from "../senders.ts"

const APPLESCRIPT = `on run words_given
display notification (item 3 of words_given) with title (item 2 of words_given)
end run`

/** Windows shows a toast only for an app that it knows, so this one goes under PowerShell's name. */
const POWERSHELL = [
  "$ErrorActionPreference = 'Stop'",
  "$toasts = [Windows.UI.Notifications.ToastNotificationManager, Windows.UI.Notifications, ContentType = WindowsRuntime]",
  "$toast = $toasts::GetTemplateContent('ToastText02')",
  "$toast.GetElementsByTagName('text').Item(0).InnerText = $env:MOB_TOAST_TITLE",
  "$toast.GetElementsByTagName('text').Item(1).InnerText = $env:MOB_TOAST_TEXT",
  "$app = '{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}\\WindowsPowerShell\\v1.0\\powershell.exe'",
  "$toasts::CreateToastNotifier($app).Show([Windows.UI.Notifications.ToastNotification]::new($toast))"
].join("; ")

/** It stays until it is dismissed, for someone who was away from the screen. */
const NOTIFY_SEND = ["--app-name=Mob", "--expire-time=0"]

const MOST_LINES = 12

const fitted = (text: string) => {
  const lines = text.split("\n")
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), "…"].join("\n") : text
}

/** notify-send reads backslashes in the body, and the desktop reads markup. */
const asBody = (text: string) =>
  text.replaceAll("\\", "\\\\").replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;")

/** The user's words are arguments or variables, and never part of a script. */
export const commandFor = (platform: string, { title, text }: Omit<Words, "mail">) => {
  // The first argument ends osascript's options, whatever the title begins with.
  if (platform === "darwin") return { program: "osascript", args: ["-e", APPLESCRIPT, "Mob", title, text] }
  if (platform !== "win32") return { program: "notify-send", args: [...NOTIFY_SEND, "--", title, asBody(text)] }
  const env = { MOB_TOAST_TITLE: title, MOB_TOAST_TEXT: text }
  return { program: "powershell.exe", args: ["-NoProfile", "-NonInteractive", "-Command", POWERSHELL], env }
}

export const send = (_to: Destination, { title, text }: Message) =>
  Effect.async<void, SendFailed>((resume, signal) => {
    const { program, args, env } = commandFor(process.platform, { title, text: fitted(text) })
    // An MCP client starts Mob with few variables. This one leads to the desktop's session, where systemd runs it.
    const session = process.platform === "linux" && { XDG_RUNTIME_DIR: `/run/user/${process.getuid?.()}` }
    execFile(program, args, { env: { ...session, ...process.env, ...env }, signal, windowsHide: true }, (error) => {
      const problem = codeOf(error) === "ENOENT" ? "is not installed" : "failed: Mob may be running outside a desktop"
      resume(error ? new SendFailed({ message: `${program} ${problem}.` }) : Effect.void)
    })
  })
