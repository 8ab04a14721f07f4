/** The link names its CRM, so the secret can live in that CRM's own settings. */
export const calendarPath = (crmId: string, secret: string): string => `/calendar/${crmId}_${secret}.ics`

/** Takes the last part of such a path. */
export const readCalendarFileName = (fileName: string): { crmId: string; secret: string } | undefined => {
  const [, crmId, secret] = /^([\w-]+)_([\da-f]+)\.ics$/.exec(fileName) ?? []
  return crmId === undefined || secret === undefined ? undefined : { crmId, secret }
}
