import { contactsOwn, index, KEPT, records, unique } from "../tables.ts"

const LIVE = `status IN ('active', 'snoozed') AND is_silenced = 0 AND ${KEPT}`

export const AGENDA = [
  contactsOwn(
    "reminders",
    `reminder_date TEXT NOT NULL, anchor_date TEXT NOT NULL, time TEXT, snoozed_time TEXT, days_before TEXT,
    frequency TEXT NOT NULL, interval INTEGER, chinese_month_day TEXT, status TEXT NOT NULL, completed_through TEXT,
    is_auto_generated INTEGER NOT NULL, is_silenced INTEGER NOT NULL, last_triggered_on TEXT,
    title TEXT NOT NULL, description TEXT`
  ),
  index("reminders", "reminder_date, time NULLS FIRST, id, contact_id, is_auto_generated, frequency, status", LIVE),
  index("reminders", "reminder_date", `${LIVE} AND frequency <> 'one_time' AND is_auto_generated = 0`),
  index("reminders", "frequency, reminder_date, time NULLS FIRST, id", `${LIVE} AND is_auto_generated = 0`),
  index("reminders", "reminder_date", `status = 'snoozed' AND ${KEPT}`),
  index("reminders", "reminder_date", `is_auto_generated = 1 AND ${KEPT}`),
  index("reminders", "id", `days_before IS NOT NULL AND ${KEPT}`),
  unique("reminders", "contact_id", "is_auto_generated = 1"),

  records(
    "tasks",
    `contact_id TEXT REFERENCES contacts (id), due_date TEXT, priority TEXT NOT NULL, status TEXT NOT NULL,
    completed_at TEXT, title TEXT NOT NULL, description TEXT`
  ),
  index("tasks", "contact_id"),
  index("tasks", "due_date, id", `status <> 'completed' AND ${KEPT}`),

  records(
    "notifications",
    `contact_id TEXT REFERENCES contacts (id), type TEXT NOT NULL, source_type TEXT, source_id TEXT, occurrence TEXT,
    is_read INTEGER NOT NULL, read_at TEXT, title TEXT NOT NULL, body TEXT`
  ),
  index("notifications", "contact_id"),
  index("notifications", "id, contact_id", `is_read = 0 AND ${KEPT}`),
  unique("notifications", "source_id, source_type, occurrence"),

  records(
    "settings",
    `timezone TEXT NOT NULL, inactivity_days INTEGER NOT NULL, default_currency TEXT NOT NULL,
    birthday_days_before TEXT, digest_time TEXT, calendar_secret TEXT NOT NULL`
  )
]
