export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`

export const FORGOTTEN_PASSWORD = "If you have forgotten your password, whoever runs this server can set a new one."
