-- What a person has imported of their contacts, as JSON.
CREATE TABLE address_books (
  owner   NAME PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
  content TEXT NOT NULL
);

-- Until it expires, an upload that waits for its owner's choices. With no expiry,
-- an import that was made, and content is what it takes to undo it.
CREATE TABLE imports (
  id      NAME PRIMARY KEY,
  owner   NAME NOT NULL REFERENCES accounts ON DELETE CASCADE,
  serial  BIGINT NOT NULL,
  file    TEXT NOT NULL,
  kind    TEXT NOT NULL,
  created BIGINT NOT NULL,
  expires BIGINT NOT NULL,
  content TEXT NOT NULL
);
CREATE INDEX imports_by_owner ON imports (owner, serial);

DROP INDEX links_by_maker;
CREATE INDEX links_by_maker ON links (maker, person);
