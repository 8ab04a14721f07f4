import type { Migration } from "../../open-database.ts"

// Text is folded and split before it is indexed, so the tokenizer only has to break at spaces and keep the marks.
// secure-delete takes erased words out of the index at once, where they would otherwise stay until a merge.
export const search: Migration = ({ script }) =>
  script(`
    CREATE TABLE search_documents (
      number INTEGER PRIMARY KEY, entity_type TEXT NOT NULL, id TEXT NOT NULL, state TEXT NOT NULL,
      contact_ids TEXT NOT NULL, names TEXT NOT NULL, UNIQUE (id, entity_type)
    ) STRICT;
    CREATE INDEX search_documents_unseen ON search_documents (number, state) WHERE state <> 'live';

    CREATE VIRTUAL TABLE search_index USING fts5 (name, heading, body, marks, tokenize = "ascii tokenchars '@<~#'");
    INSERT INTO search_index (search_index, rank) VALUES ('secure-delete', 1);
    CREATE VIRTUAL TABLE search_tokens USING fts5vocab (search_index, row);`)
