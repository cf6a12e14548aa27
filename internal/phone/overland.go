package phone

import (
	"encoding/json"
	"errors"
	"time"
)

// OverlandReply is the answer after which Overland does not send a batch again.
const OverlandReply = `{"result":"ok"}`

// Overland reads a batch, with the current position that comes beside a backlog.
func Overland(body []byte, now time.Time) (Report, error) {
	var b struct {
		Locations []json.RawMessage
		Current   json.RawMessage
	}
	if json.Unmarshal(body, &b) != nil || b.Locations == nil {
		return Report{}, errors.New(`an Overland batch is a JSON object with an array "locations"`)
	}
	if b.Current != nil {
		b.Locations = append(b.Locations, b.Current)
	}
	return reader(overlandFeature).batch(b.Locations, now), nil
}

func overlandFeature(raw []byte, now time.Time) (Report, error) {
	var f struct {
		Geometry   *struct{ Coordinates []value }
		Properties struct {
			Timestamp, Action value
			Accuracy          value `json:"horizontal_accuracy"`
		}
	}
	switch {
	case json.Unmarshal(raw, &f) != nil || f.Geometry != nil && len(f.Geometry.Coordinates) < 2:
		return Report{}, errors.New("a location is a GeoJSON Point feature")
	case f.Geometry == nil || f.Properties.Action != "":
		// An action, such as a visit, is stamped when it is logged, and the phone may have left by then.
		return Report{}, nil
	}
	at := f.Geometry.Coordinates
	return reading{at[1], at[0], f.Properties.Accuracy, f.Properties.Timestamp}.report(now)
}
