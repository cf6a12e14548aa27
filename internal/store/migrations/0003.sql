-- Where a person is at each level, with their zones and their pause, as JSON.
-- With history_days 0, no history is kept.
CREATE TABLE positions (
  owner        NAME PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
  track        TEXT NOT NULL,
  history_days INTEGER NOT NULL
);

-- slot numbers the ten seconds in which taken lies.
CREATE TABLE position_history (
  owner     NAME NOT NULL REFERENCES accounts ON DELETE CASCADE,
  slot      BIGINT NOT NULL,
  taken     BIGINT NOT NULL,
  latitude  DOUBLE PRECISION NOT NULL,
  longitude DOUBLE PRECISION NOT NULL,
  accuracy  DOUBLE PRECISION NOT NULL,
  expires   BIGINT NOT NULL,
  PRIMARY KEY (owner, slot)
);
CREATE INDEX position_history_by_expiry ON position_history (expires);
