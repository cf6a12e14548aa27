-- Each commit draws a stamp, and its changes hold the one before. A database that
-- went back and on again has the same numbers, but not the same stamps.
ALTER TABLE head ADD COLUMN stamp BIGINT NOT NULL DEFAULT 0;
ALTER TABLE changes ADD COLUMN parent BIGINT NOT NULL DEFAULT 0;

-- Every later migration begins by setting this. That waits for the write lock, and
-- stops the processes that run on an older format.
ALTER TABLE head ADD COLUMN format BIGINT NOT NULL DEFAULT 4;

-- No table has a row for each grant. accepted has a line for each grantee who has
-- accepted: their name, a tab, and the categories as JSON. Who grants to whom is in the
-- trust network that each process holds, so mentions keeps only the other names.
ALTER TABLE people ADD COLUMN accepted TEXT NOT NULL DEFAULT '';
UPDATE people SET accepted = coalesce((SELECT string_agg(grantee || '	' || categories, '
') FROM answers WHERE grantor = name AND NOT declined), '');
DELETE FROM mentions WHERE kind = 'grantee';

CREATE TABLE declines (
  grantor NAME NOT NULL,
  grantee NAME NOT NULL,
  PRIMARY KEY (grantor, grantee)
);
CREATE INDEX declines_by_grantee ON declines (grantee);
INSERT INTO declines SELECT grantor, grantee FROM answers WHERE declined;
DROP TABLE answers;

-- Who looked at an owner in one minute. Each line of a part has, between tabs: what,
-- category, level, purpose, recipient, retention and app, and then each requester with their count.
CREATE TABLE look_parts (
  owner  NAME NOT NULL REFERENCES accounts ON DELETE CASCADE,
  minute BIGINT NOT NULL,
  part   BIGINT NOT NULL,
  lines  TEXT NOT NULL,
  PRIMARY KEY (owner, minute, part)
);
CREATE INDEX look_parts_by_minute ON look_parts (minute);
INSERT INTO look_parts SELECT owner, minute, 0, string_agg(what || '	' || replace(replace(category, '	', ' '), '
', ' ') || '	' || level || '	' || purpose || '	' || recipient || '	' || retention || '	' || app || '	' || requester || '	' || times, '
') FROM looks GROUP BY owner, minute;

-- Whose events a requester has seen, and when last.
CREATE TABLE seen (
  requester NAME NOT NULL,
  owner     NAME NOT NULL REFERENCES accounts ON DELETE CASCADE,
  minute    BIGINT NOT NULL,
  PRIMARY KEY (requester, owner)
);
CREATE INDEX seen_by_owner ON seen (owner);
INSERT INTO seen SELECT requester, owner, max(minute) FROM looks WHERE what = 'calendar' AND level <> 'none' GROUP BY requester, owner;
DROP TABLE looks;
