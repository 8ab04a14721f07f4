/**
 * All CRMs share the tables in `mob_shared`. Services see only the views in `mob_crm`, which have the same names, lack the
 * `crm` column, and hold the rows of the CRM that the transaction has named. With none named, a statement fails.
 * Row-level security would not do: a superuser's URL bypasses it silently.
 */
export const CURRENT_CRM = "current_setting('mob.crm')::int"

/** Each transaction of one CRM's begins with these. No plan may read a whole table, which holds everyone's rows. */
export const settingsFor = (crm: number) =>
  `SET LOCAL mob.crm = ${crm}; SET LOCAL search_path = mob_crm, public; SET LOCAL enable_seqscan = off;
  SET LOCAL jit = off; SET LOCAL max_parallel_workers_per_gather = 0; SET LOCAL random_page_cost = 1.1;`

export const DROP_VIEWS = "DROP SCHEMA IF EXISTS mob_crm CASCADE;"

/** Counts are quick only on vacuumed pages, and by default a fifth of everyone's rows must change first. */
const VACUUM_SOON = "autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_insert_scale_factor = 0.02"

// The subquery hides the number from the planner, and `n_distinct` makes it plan for the largest CRM. Otherwise a new one
// would pass for empty and a large one for average, and any index would seem as good as the right one.
// `json_each` is SQLite's, for lists. It replaces the escapes that PostgreSQL refuses, but not text that looks like one.
export const MAKE_VIEWS = String.raw`
  CREATE SCHEMA mob_crm;
  DO $do$ DECLARE shared record; BEGIN
    FOR shared IN SELECT table_name, string_agg(quote_ident(column_name), ', ' ORDER BY ordinal_position) AS columns
      FROM information_schema.columns WHERE table_schema = 'mob_shared' AND column_name <> 'crm' GROUP BY table_name
    LOOP
      EXECUTE format($$CREATE VIEW mob_crm.%1$I AS SELECT %2$s FROM mob_shared.%1$I
        WHERE crm = (SELECT ${CURRENT_CRM})$$, shared.table_name, shared.columns);
      EXECUTE format('ALTER TABLE mob_shared.%I ALTER crm SET (n_distinct = 1), SET (${VACUUM_SOON})', shared.table_name);
    END LOOP;
  END $do$;
  CREATE FUNCTION mob_crm.confirm_owner(crm int, owner text) RETURNS void LANGUAGE plpgsql AS $$ BEGIN
    PERFORM FROM public.crms WHERE number = crm AND account_id = owner;
    IF NOT FOUND THEN RAISE no_data_found; END IF;
  END $$;
  CREATE FUNCTION mob_crm.json_each(list text) RETURNS TABLE (key bigint, value text) LANGUAGE sql IMMUTABLE AS $$
    SELECT place - 1, item
    FROM json_array_elements_text(regexp_replace(replace(list, '\\', '\u005c'), '\\u(0000|d[89a-f]..)', '\\ufffd', 'g')::json)
      WITH ORDINALITY AS items (item, place)
  $$;`
