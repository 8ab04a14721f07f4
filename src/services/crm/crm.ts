import type { Exporter } from "./export/exporter.ts"
import type { Erasure } from "./history/erasure.ts"
import type { Forgetting } from "./history/forgetting.ts"
import type { History } from "./history/history.ts"
import type { Recorder } from "./history/recorder.ts"
import type { Undo } from "./history/undo.ts"
import type { Importer } from "./import/importer.ts"
import type { ContactNames } from "./people/contact-names.ts"
import type { Duplicates } from "./people/duplicates.ts"
import type { Merging } from "./people/merging.ts"
import type { ContactShortcuts } from "./people/shortcuts.ts"
import type { Activities } from "./records/activities.ts"
import type { ActivityTypes } from "./records/activity-types.ts"
import type { ContactDetails } from "./records/contact-details.ts"
import type { Contacts } from "./records/contacts.ts"
import type { Debts } from "./records/debts.ts"
import type { Food } from "./records/food.ts"
import type { FormerDetails } from "./records/former-details.ts"
import type { Gifts } from "./records/gifts.ts"
import type { LifeEvents } from "./records/life-events.ts"
import type { Notes } from "./records/notes.ts"
import type { NotificationSources } from "./records/notification-sources.ts"
import type { Notifications } from "./records/notifications.ts"
import type { Photos } from "./records/photos.ts"
import type { RelationshipTypes } from "./records/relationship-types.ts"
import type { Relationships } from "./records/relationships.ts"
import type { Reminders } from "./records/reminders.ts"
import type { Settings } from "./records/settings.ts"
import type { Tags } from "./records/tags.ts"
import type { Tasks } from "./records/tasks.ts"
import type { Agenda } from "./reports/agenda.ts"
import type { Attention } from "./reports/attention.ts"
import type { Birthdays } from "./reports/birthdays.ts"
import type { ContactList } from "./reports/contact-list.ts"
import type { Glance } from "./reports/glance.ts"
import type { Overview } from "./reports/overview.ts"
import type { Profiles } from "./reports/profiles.ts"
import type { RelationshipMap } from "./reports/relationship-map.ts"
import type { Statistics } from "./reports/statistics.ts"
import type { Timeline } from "./reports/timeline.ts"
import type { GlobalSearch } from "./search/global-search.ts"
import type { SearchIndex } from "./search/indexing.ts"
import type { ListSearch } from "./search/list-search.ts"
import type { NearNames } from "./search/near-names.ts"
import type { RecordNames } from "./search/record-names.ts"
import type { Journal } from "./store/journal.ts"
import type { Transactions } from "./store/transactions.ts"
import type { Upkeep } from "./upkeep/upkeep.ts"

/** The services that an open CRM offers. */
export type Crm =
  | Activities
  | ActivityTypes
  | Agenda
  | Birthdays
  | ContactDetails
  | ContactList
  | ContactNames
  | Contacts
  | ContactShortcuts
  | Debts
  | Duplicates
  | Erasure
  | Exporter
  | Food
  | Forgetting
  | FormerDetails
  | Gifts
  | Glance
  | GlobalSearch
  | History
  | Importer
  | Attention
  | Journal
  | LifeEvents
  | ListSearch
  | Merging
  | NearNames
  | Notes
  | NotificationSources
  | Notifications
  | Overview
  | Photos
  | Profiles
  | RecordNames
  | Recorder
  | RelationshipTypes
  | RelationshipMap
  | Relationships
  | Reminders
  | SearchIndex
  | Settings
  | Statistics
  | Tags
  | Tasks
  | Timeline
  | Transactions
  | Undo
  | Upkeep
