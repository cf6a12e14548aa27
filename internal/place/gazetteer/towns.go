package gazetteer

import (
	"iter"
	"strconv"
)

// Town is a city with its place on the globe.
type Town struct {
	City
	Population          int
	Latitude, Longitude float64
}

// Towns yields every city, in the order of their IDs.
func Towns() iter.Seq[Town] {
	return func(yield func(Town) bool) {
		t := loaded()
		for id, line := range t.cities {
			f := fields(line)
			if !yield(Town{t.city(id, CityName), number(f[3]), degrees(f[4]), degrees(f[5])}) {
				return
			}
		}
	}
}

func degrees(field string) float64 {
	d, err := strconv.ParseFloat(field, 64)
	if err != nil {
		panic(damaged + err.Error())
	}
	return d
}
