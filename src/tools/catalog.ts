import { activityList, activityManage, activityTypeManage } from "./activities.ts"
import { agenda } from "./agenda.ts"
import { batchRun } from "./batch-run.ts"
import { batchCreateActivities, batchCreateContacts, batchTagContacts } from "./batches.ts"
import { changeManage } from "./changes.ts"
import {
  addressManage,
  contactMethodManage,
  customFieldManage,
  foodPreferencesGet,
  foodPreferencesUpsert
} from "./contact-details.ts"
import {
  contactCreate,
  contactDelete,
  contactGet,
  contactList,
  contactMerge,
  contactRestore,
  contactTimeline,
  contactUpdate
} from "./contacts.ts"
import { debtManage } from "./debts.ts"
import { dataExport, dataImport } from "./files.ts"
import { type InputSchema, inputSchemaOf } from "./framework/json-schema.ts"
import type { Tool } from "./framework/tool.ts"
import { giftList, giftManage } from "./gifts.ts"
import { lifeEventManage } from "./life-events.ts"
import { noteList, noteManage } from "./notes.ts"
import { notificationCreate, notificationList, notificationRead, notificationReadAll } from "./notifications.ts"
import { dataStatistics, prime } from "./overview.ts"
import { petManage } from "./pets.ts"
import { relationshipManage, relationshipMap } from "./relationships.ts"
import { contactsNeedingAttention, reminderManage, upcomingBirthdays, upcomingReminders } from "./reminders.ts"
import { contactFindDuplicates, globalSearch } from "./search.ts"
import { settingsManage } from "./settings.ts"
import { tagManage } from "./tags.ts"
import { taskManage } from "./tasks.ts"

export const TOOLS: ReadonlyArray<Tool> = [
  prime,
  dataStatistics,
  contactCreate,
  contactGet,
  contactUpdate,
  contactList,
  contactDelete,
  contactRestore,
  contactMerge,
  contactTimeline,
  contactMethodManage,
  addressManage,
  customFieldManage,
  foodPreferencesGet,
  foodPreferencesUpsert,
  petManage,
  relationshipManage,
  relationshipMap,
  noteManage,
  noteList,
  activityManage,
  activityList,
  activityTypeManage,
  lifeEventManage,
  reminderManage,
  agenda,
  upcomingReminders,
  upcomingBirthdays,
  contactsNeedingAttention,
  giftManage,
  giftList,
  debtManage,
  taskManage,
  tagManage,
  notificationList,
  notificationCreate,
  notificationRead,
  notificationReadAll,
  batchRun,
  batchCreateContacts,
  batchCreateActivities,
  batchTagContacts,
  settingsManage,
  changeManage,
  globalSearch,
  contactFindDuplicates,
  dataImport,
  dataExport
]

const TOOLS_BY_NAME = new Map(TOOLS.map((tool) => [tool.name, tool]))

export const toolNamed = (name: string): Tool | undefined => TOOLS_BY_NAME.get(name)

export interface ToolListing {
  readonly name: string
  readonly title: string
  readonly description: string
  readonly inputSchema: InputSchema
  readonly annotations: {
    readonly readOnlyHint: boolean
    readonly destructiveHint: boolean
    readonly openWorldHint: false
  }
}

/** A tool as `tools/list` shows it. */
export const listingOf = ({ name, title, description, shape, operations }: Tool): ToolListing => {
  const accesses = [...operations.values()].map(({ access }) => access)
  const annotations = {
    readOnlyHint: accesses.every((access) => access === "read"),
    destructiveHint: accesses.includes("edit"),
    openWorldHint: false
  } as const
  return { name, title, description, inputSchema: inputSchemaOf(shape), annotations }
}
