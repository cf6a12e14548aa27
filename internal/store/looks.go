package store

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"time"
)

// Look is a requester's look at an owner's data.
type Look struct {
	// At is the minute of the look.
	At        time.Time `json:"at"`
	Requester string    `json:"requester"`
	What      string    `json:"what"`
	Category  string    `json:"category"`
	Level     string    `json:"level"`
	Purpose   string    `json:"purpose"`
	Recipient string    `json:"recipient"`
	Retention string    `json:"retention"`
	App       string    `json:"app,omitempty"`
}

// CountedLook is all like looks of one minute.
type CountedLook struct {
	// ID tells the looks of one minute apart.
	ID string `json:"-"`
	Look
	Times int64 `json:"times"`
}

// AddLooks adds to the counts of looks at one owner, if the owner has an account.
func (tx *Tx) AddLooks(owner string, counts map[Look]int64) error {
	if accounts, err := one(tx, single[int], `SELECT count(*) FROM accounts WHERE name = $1`, owner); err != nil || accounts == 0 {
		return err
	}
	var rows [][]any
	for l, times := range counts {
		row := []any{l.Requester, l.What, l.Category, l.Level, l.Purpose, l.Recipient, l.Retention, l.App}
		id := sha256.Sum256(fmt.Appendf(nil, "%q", row))
		rows = append(rows, slices.Concat([]any{owner, l.At, hex.EncodeToString(id[:12]), times}, row))
	}
	return tx.insertAll(`INSERT INTO looks (owner, minute, id, times, requester, what, category, level, purpose, recipient, retention, app)
		VALUES %s ON CONFLICT (owner, minute, id) DO UPDATE SET times = looks.times + excluded.times`, rows)
}

// Looks returns up to limit looks at an owner, the newest first: those since a
// time that come after the given one.
func (tx *Tx) Looks(owner string, since time.Time, after CountedLook, limit int) ([]CountedLook, error) {
	return all(tx, func(l *CountedLook) []any {
		return []any{unix{&l.At}, &l.ID, &l.Times, &l.Requester, &l.What, &l.Category, &l.Level, &l.Purpose, &l.Recipient, &l.Retention, &l.App}
	}, `SELECT minute, id, times, requester, what, category, level, purpose, recipient, retention, app FROM looks
		WHERE owner = $1 AND minute >= $2 AND (minute, id) < ($3, $4) ORDER BY minute DESC, id DESC LIMIT $5`,
		owner, since, after.At, after.ID, limit)
}

// OwnersSeenBy returns the owners at whose data of one kind a requester has looked, at any level but one.
func (tx *Tx) OwnersSeenBy(requester, what, exceptLevel string) ([]string, error) {
	return all(tx, single[string], `SELECT DISTINCT owner FROM looks WHERE requester = $1 AND what = $2 AND level <> $3`, requester, what, exceptLevel)
}

// LookTotal is all of one requester's looks through one app.
type LookTotal struct {
	Requester, App string
	Times          int64
	Last           time.Time
}

// LookTotals sums up the looks at one kind of an owner's data since a time.
func (tx *Tx) LookTotals(owner, what string, since time.Time) ([]LookTotal, error) {
	return all(tx, func(t *LookTotal) []any { return []any{&t.Requester, &t.App, &t.Times, unix{&t.Last}} },
		`SELECT requester, app, CAST(sum(times) AS BIGINT), max(minute) FROM looks WHERE owner = $1 AND minute >= $2 AND what = $3
		GROUP BY requester, app ORDER BY requester, app`, owner, since, what)
}
