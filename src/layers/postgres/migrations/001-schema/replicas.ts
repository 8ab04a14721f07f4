/** What replicas share that one process keeps in memory. Unlogged rows reach no backup of the log, and a crash drops them. */
export const REPLICAS = [
  "CREATE UNLOGGED TABLE rate_windows (key text PRIMARY KEY, ends_at bigint NOT NULL, used bigint NOT NULL);",

  `CREATE UNLOGGED TABLE shelf (
    key text PRIMARY KEY, number bigint GENERATED ALWAYS AS IDENTITY, use text NOT NULL, crm_id text NOT NULL,
    pass_id text NOT NULL, copy_pass_id text COLLATE "C" NOT NULL REFERENCES copy_passes (id) ON DELETE CASCADE DEFERRABLE,
    label text NOT NULL, size bigint NOT NULL, expires_at bigint NOT NULL
  );`,
  "CREATE INDEX ON shelf (crm_id); CREATE INDEX ON shelf (copy_pass_id);",
  `CREATE UNLOGGED TABLE shelf_pieces (
    key text REFERENCES shelf (key) ON DELETE CASCADE DEFERRABLE, start bigint, bytes bytea NOT NULL, PRIMARY KEY (key, start)
  );`,

  `CREATE TABLE job_orders (
    id text COLLATE "C" PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE DEFERRABLE,
    pass_id text NOT NULL, body text NOT NULL, progress text
  );`
]
