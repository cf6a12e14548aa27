package demo

import (
	"context"
	"time"

	"github.com/kith-trust/kith/internal/place/position"
	"github.com/kith-trust/kith/internal/privacy"
)

var positions = map[string]position.Point{
	"alice":  {Latitude: 22.33641, Longitude: 114.26547}, // HKUST
	"karen":  {Latitude: 22.29386, Longitude: 114.16872}, // the Star Ferry's pier
	"bob":    {Latitude: 22.42553, Longitude: 114.21164}, // Science Park
	"donald": {Latitude: 22.19745, Longitude: 113.54083}, // Macau
}

func addPosition(ctx context.Context, gate *privacy.Gate, caller privacy.Caller) error {
	at, known := positions[caller.Person()]
	if !known {
		return nil
	}
	return gate.Positions.Report(ctx, caller, position.Fix{Point: at, Accuracy: 12, Time: gate.Now().Add(-4 * time.Minute)})
}
