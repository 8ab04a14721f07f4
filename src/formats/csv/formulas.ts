/** A leading apostrophe makes a spreadsheet show a cell as text. Text that already has one gains another. */
const WOULD_RUN = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/

export const neutralise = (cell: string): string => (WOULD_RUN.test(cell) ? `'${cell}` : cell)

/** Also unwraps `="0123"`, which is how a sheet is made to keep leading zeros. */
export const restore = (cell: string): string =>
  cell.startsWith("'") && WOULD_RUN.test(cell) ? cell.slice(1) : cell.replace(/^="([^"]*)"$/, "$1")
