import * as Redacted from "effect/Redacted"

/** What a flag takes. */
export interface Value<A> {
  /** Stands for the value in the help. A switch has none, and a list's ends in `LIST_MARK`. */
  readonly placeholder: string
  /** Completes "must be …". */
  readonly expected: string
  /** It may hold a password, so a refusal does not repeat it. */
  readonly isSecret?: boolean
  /** `undefined` refuses the text. */
  readonly read: (text: string) => A | undefined
}

export const LIST_MARK = ",..."

export const anyText = (placeholder: string): Value<string> => ({
  placeholder,
  expected: "given a value",
  read: (text) => (text.trim() === "" ? undefined : text)
})

export const truth: Value<boolean> = {
  placeholder: "",
  expected: "true or false",
  read: (text) => (/^(true|yes|on|1)$/i.test(text) ? true : /^(false|no|off|0)$/i.test(text) ? false : undefined)
}

export const wholeNumber = (placeholder: string, least = 0, most = 1_000_000_000): Value<number> => ({
  placeholder,
  expected: `a whole number from ${least} to ${most}`,
  read: (text) =>
    /^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined
})

export const oneOf = <Choice extends string>(choices: ReadonlyArray<Choice>): Value<Choice> => ({
  placeholder: choices.join("|"),
  expected: `one of ${choices.join(", ")}`,
  read: (text) => choices.find((choice) => choice === text.trim().toLowerCase())
})

export const listOf = <A>(item: Value<A>): Value<ReadonlyArray<A>> => ({
  placeholder: item.placeholder + LIST_MARK,
  expected: `a comma-separated list, each item ${item.expected}`,
  read: (text) => {
    const items = text.split(",").flatMap((part) => (part.trim() === "" ? [] : [item.read(part.trim())]))
    return items.every((read) => read !== undefined) ? items : undefined
  }
})

const plainUrl = (text: string) => {
  const url = URL.canParse(text) ? new URL(text) : undefined
  return url?.host && url.username + url.password + url.search + url.hash === "" ? url : undefined
}

const isWeb = ({ protocol }: URL) => protocol === "http:" || protocol === "https:"

/** As a browser sends it. An extension's or a desktop app's has a scheme of its own. */
export const origin: Value<string> = {
  placeholder: "ORIGIN",
  expected: "an origin such as https://app.example.com",
  read: (text) => {
    const url = plainUrl(text)
    return url && url.pathname.length <= 1 && !url.host.includes("*") ? `${url.protocol}//${url.host}` : undefined
  }
}

export const webOrigin: Value<string> = {
  placeholder: "URL",
  expected: "an http or https address with no path, such as https://mob.example.com",
  read: (text) => {
    const read = origin.read(text)
    return read !== undefined && isWeb(new URL(read)) ? read : undefined
  }
}

export const webAddress: Value<string> = {
  placeholder: "URL",
  expected: "an http or https address such as https://llm.example.com/v1",
  read: (text) => {
    const url = plainUrl(text)
    return url && isWeb(url) ? url.origin + url.pathname.replace(/\/+$/, "") : undefined
  }
}

/** An IPv6 address may come in the brackets that it has in a URL. */
export const hostName: Value<string> = {
  placeholder: "HOST",
  expected: "an IP address or a host name, with no port",
  read: (text) => {
    const host = text.trim().replace(/^\[(.*)\]$/, "$1")
    return /^([\w.-]+|[\da-f.]*(:[\da-f.]*){2,}(%\w+)?)$/i.test(host) ? host : undefined
  }
}

export const smtpServer: Value<string> = {
  placeholder: "URL",
  expected: "an address such as smtps://user:password@mail.example.com",
  isSecret: true,
  read: (text) => (/^smtps?:\/\/./.test(text) && URL.canParse(text) ? text : undefined)
}

export const mailbox: Value<string> = {
  placeholder: "EMAIL",
  expected: "an email address, or a name and one in <>",
  read: (text) => (/^([^\s<>@]+@[^\s<>@]+|[^<>\r\n]*<[^\s<>@]+@[^\s<>@]+>)$/.test(text) ? text : undefined)
}

/** Anywhere but after its own flag, it would be repeated in a refusal, or become a folder's name, password and all. */
export const isDatabaseUrl = (text: string) => /postgres(ql)?(\+\w+)?:\/\//i.test(text)

export const MISPLACED_URL = "A database's URL belongs after --database-url, or in MOB_DATABASE_URL."

export const postgresUrl: Value<Redacted.Redacted> = {
  placeholder: "URL",
  expected:
    "like postgres://user:password@host:5432/database, with any special characters in the password percent-encoded",
  read: (text) => {
    // A URL to a socket has a user but no host, which is no URL to Node. Its `host` parameter wins over this one.
    const url = /[?&]host=/.test(text) ? text.replace("@/", "@localhost/") : text
    // An @ after the host is a sign that a slash, a ? or a # in the password has made part of it the host.
    return /^postgres(ql)?:\/\/[^/?#]*([/?][^@#]*)?$/i.test(url) && URL.canParse(url) ? Redacted.make(url) : undefined
  },
  isSecret: true
}
