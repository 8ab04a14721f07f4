/** The code pages that Mob suggests, the commonest first. The `encoding` option takes any other by its name too. */
export const CODE_PAGES = {
  "windows-1251": "Cyrillic",
  "windows-1250": "Central European",
  "windows-1254": "Turkish",
  shift_jis: "Japanese",
  "euc-kr": "Korean",
  gb18030: "Simplified Chinese",
  big5: "Traditional Chinese",
  "windows-1253": "Greek",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  "windows-1258": "Vietnamese",
  "windows-874": "Thai",
  macintosh: "Western, Mac",
  cp850: "Western, DOS",
  cp866: "Cyrillic, DOS",
  "koi8-r": "Cyrillic, Unix",
  "iso-8859-2": "Central European, Unix",
  "euc-jp": "Japanese, Unix",
  "windows-1252": "Western"
} as const

export const READ_AS_WINDOWS_1252 =
  "Some text is not UTF-8 and was read as Windows-1252. If letters look wrong, undo, and import again with the file's encoding named."
