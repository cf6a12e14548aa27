package phone

import (
	"encoding/json"
	"errors"
	"time"
)

// OwnTracks reads a message, or an array of them. Only a location says anything.
func OwnTracks(body []byte, now time.Time) (Report, error) {
	return reader(ownTracksMessage).oneOrMany(body, now)
}

func ownTracksMessage(raw []byte, now time.Time) (Report, error) {
	var m struct {
		Type               string `json:"_type"`
		Lat, Lon, Acc, Tst value
	}
	switch {
	case json.Unmarshal(raw, &m) != nil:
		return Report{}, errors.New("an OwnTracks message is a JSON object with a _type")
	case m.Type == "encrypted":
		return Report{}, errors.New("this message is encrypted: clear the encryption key in OwnTracks, and use HTTPS")
	case m.Type != "location":
		return Report{}, nil
	}
	return reading{m.Lat, m.Lon, m.Acc, m.Tst}.report(now)
}
