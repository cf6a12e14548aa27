package phone

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"net/url"
	"strings"
	"time"
)

// osmAndRequest is a query with a form, or with Traccar Client's JSON.
type osmAndRequest struct {
	fields   url.Values
	DeviceID value `json:"device_id"`
	Location json.RawMessage
}

// parseOsmAnd goes by the body's first byte, as not every sender names its type.
func parseOsmAnd(query string, body []byte) (r osmAndRequest, err error) {
	body = bytes.TrimSpace(body)
	if !bytes.HasPrefix(body, []byte("{")) {
		query += "&" + string(body)
	} else if json.Unmarshal(body, &r) != nil {
		err = errors.New("the body is not valid JSON")
	}
	r.fields, _ = url.ParseQuery(query) // a badly escaped field is left out, and the rest are read
	return r, err
}

// OsmAndID returns the device's id, which is its credential, or "".
func OsmAndID(query string, body []byte) string {
	r, _ := parseOsmAnd(query, body) // the query may have it even so
	return cmp.Or(r.fields.Get("id"), r.fields.Get("deviceid"), r.fields.Get("device_id"), string(r.DeviceID))
}

// OsmAnd reads a report of OsmAnd or Traccar Client. One with no coordinates is a sign of life.
func OsmAnd(query string, body []byte, now time.Time) (Report, error) {
	r, err := parseOsmAnd(query, body)
	switch {
	case err != nil:
		return Report{}, err
	case r.Location != nil:
		return reader(traccarLocation).oneOrMany(r.Location, now)
	}
	latitude, longitude := r.fields.Get("lat"), r.fields.Get("lon")
	if both := r.fields.Get("location"); both != "" {
		latitude, longitude, _ = strings.Cut(both, ",")
	}
	return unlessBlank(reading{value(latitude), value(longitude), value(r.fields.Get("accuracy")), value(r.fields.Get("timestamp"))}, now)
}

func traccarLocation(raw []byte, now time.Time) (Report, error) {
	var l struct {
		Timestamp value
		Coords    struct{ Latitude, Longitude, Accuracy value }
	}
	if json.Unmarshal(raw, &l) != nil {
		return Report{}, errors.New("a location is a JSON object with a timestamp and coords")
	}
	return unlessBlank(reading{l.Coords.Latitude, l.Coords.Longitude, l.Coords.Accuracy, l.Timestamp}, now)
}

// unlessBlank takes 0, 0 for no position, as Traccar's server does.
func unlessBlank(r reading, now time.Time) (Report, error) {
	if r.latitude == "" && r.longitude == "" || r.latitude.number() == 0 && r.longitude.number() == 0 {
		return Report{}, nil
	}
	return r.report(now)
}
