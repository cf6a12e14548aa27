// Package phone reads what location apps send, and builds what they expect back.
// It takes only latitude, longitude, accuracy and time. No error quotes a report.
package phone

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/kith-trust/kith/internal/place/position"
)

// Report is what one request says. Its fixes are valid.
type Report struct {
	Fixes []position.Fix
	// Skipped counts the bad points of a batch.
	Skipped int
}

// value is a JSON number or string, as text. Null is empty, and anything else is junk.
type value string

func (v *value) UnmarshalJSON(raw []byte) error {
	var text string
	if json.Unmarshal(raw, &text) != nil {
		text = string(raw)
	}
	*v = value(text)
	return nil
}

// number is NaN for junk.
func (v value) number() float64 {
	n, err := strconv.ParseFloat(strings.TrimSpace(string(v)), 64)
	if err != nil {
		return math.NaN()
	}
	return n
}

const (
	// A count past maxSeconds, in the year 5138, is of milliseconds.
	maxSeconds = 1e11
	// maxAccuracy is half way round the globe, in metres.
	maxAccuracy = 2e7
)

var timeLayouts = []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05Z07", "2006-01-02T15:04:05"}

// moment reads a time, which is in UTC unless it has an offset.
func (v value) moment(now time.Time) (time.Time, error) {
	text := strings.TrimSpace(string(v))
	switch n := v.number(); {
	case text == "":
		return now, nil
	case n >= 0 && n < maxSeconds:
		return time.UnixMilli(int64(math.Round(n * 1000))).UTC(), nil
	case n >= maxSeconds && n < maxSeconds*1000:
		return time.UnixMilli(int64(n)).UTC(), nil
	}
	if !strings.Contains(text, "T") {
		text = strings.Replace(text, " ", "T", 1)
	}
	text = strings.Replace(text, " ", "+", 1) // what an unescaped plus in a query becomes
	for _, layout := range timeLayouts {
		if t, err := time.Parse(layout, text); err == nil {
			return t.UTC(), nil
		}
	}
	return time.Time{}, errors.New("a time is seconds or milliseconds since 1970, ISO 8601, or yyyy-MM-dd HH:mm:ss")
}

// reading is a position as it was sent.
type reading struct{ latitude, longitude, accuracy, time value }

func (r reading) report(now time.Time) (Report, error) {
	when, err := r.time.moment(now)
	if err != nil {
		return Report{}, err
	}
	fix := position.Fix{Point: position.Point{Latitude: r.latitude.number(), Longitude: r.longitude.number()}, Time: when}
	if metres := r.accuracy.number(); metres > 0 && metres <= maxAccuracy {
		fix.Accuracy = metres
	}
	if err := fix.Validate(); err != nil {
		return Report{}, err
	}
	return Report{Fixes: []position.Fix{fix}}, nil
}

type reader func(raw []byte, now time.Time) (Report, error)

// batch reads each entry by itself, so that a bad one costs no other.
func (read reader) batch(entries []json.RawMessage, now time.Time) (all Report) {
	for _, entry := range entries {
		one, err := read(entry, now)
		if err != nil {
			all.Skipped++
		}
		all.Fixes = append(all.Fixes, one.Fixes...)
	}
	return all
}

// oneOrMany reads nothing, one entry, or an array of them.
func (read reader) oneOrMany(raw []byte, now time.Time) (Report, error) {
	var entries []json.RawMessage
	switch {
	case len(bytes.TrimSpace(raw)) == 0:
		return Report{}, nil
	case json.Unmarshal(raw, &entries) == nil:
		return read.batch(entries, now), nil
	}
	return read(raw, now)
}
