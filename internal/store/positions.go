package store

import (
	"errors"
	"time"
)

// historySlot is the time within which a history keeps one point.
const historySlot = 10

// Position is a person's track, and for how many days their history is kept.
type Position struct {
	Track       string // JSON
	HistoryDays int
}

// HistoryPoint is one place where a person was.
type HistoryPoint struct {
	Taken                         time.Time
	Latitude, Longitude, Accuracy float64
}

// Position returns a person's, which is empty if they have none.
func (tx *Tx) Position(owner string) (Position, error) {
	p, err := one(tx, func(p *Position) []any { return []any{&p.Track, &p.HistoryDays} }, `SELECT track, history_days FROM positions WHERE owner = $1`, owner)
	if errors.Is(err, ErrNotFound) {
		return Position{Track: "{}"}, nil
	}
	return p, err
}

// SavePosition replaces a person's.
func (tx *Tx) SavePosition(owner string, p Position) error {
	return tx.exec(`INSERT INTO positions (owner, track, history_days) VALUES ($1, $2, $3)
		ON CONFLICT (owner) DO UPDATE SET track = $2, history_days = $3`, owner, p.Track, p.HistoryDays)
}

// AddHistory adds the points whose ten seconds have none yet.
func (tx *Tx) AddHistory(owner string, points []HistoryPoint, keep time.Duration) error {
	rows := make([][]any, len(points))
	for i, p := range points {
		rows[i] = []any{owner, p.Taken.Unix() / historySlot, p.Taken, p.Latitude, p.Longitude, p.Accuracy, p.Taken.Add(keep)}
	}
	return tx.insertAll(`INSERT INTO position_history (owner, slot, taken, latitude, longitude, accuracy, expires) VALUES %s ON CONFLICT DO NOTHING`, rows)
}

// KeepHistory deletes the points that have expired or are older than keep, and gives the rest that long.
func (tx *Tx) KeepHistory(owner string, keep time.Duration, now time.Time) error {
	if err := tx.exec(`DELETE FROM position_history WHERE owner = $1 AND (expires <= $2 OR taken <= $3 OR $4)`, owner, now, now.Add(-keep), keep == 0); err != nil {
		return err
	}
	return tx.exec(`UPDATE position_history SET expires = taken + $2 WHERE owner = $1`, owner, int64(keep.Seconds()))
}

// History returns a person's points in a half-open span that have not expired, the oldest first.
func (tx *Tx) History(owner string, from, until, now time.Time) ([]HistoryPoint, error) {
	return all(tx, func(p *HistoryPoint) []any { return []any{unix{&p.Taken}, &p.Latitude, &p.Longitude, &p.Accuracy} },
		`SELECT taken, latitude, longitude, accuracy FROM position_history
		WHERE owner = $1 AND slot BETWEEN $2 AND $3 AND taken >= $4 AND taken < $5 AND expires > $6 ORDER BY slot`,
		owner, from.Unix()/historySlot, until.Unix()/historySlot, from, until, now)
}
