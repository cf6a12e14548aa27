package place

import (
	"slices"

	"github.com/kith-trust/kith/internal/place/gazetteer"
	"github.com/kith-trust/kith/level"
)

// hierarchy puts what was read in order, finest first. It leaves out saved places.
func hierarchy(segments []segment, where locality) level.Hierarchy {
	var unrecognised, floors level.Hierarchy
	site := where.site(segments)
	for i, s := range segments {
		if s.kind == savedName || i == site || where.from <= i && i < where.to {
			continue
		}
		if s.floor != "" {
			floors = append(floors, level.Part{Text: s.floor, Level: level.Floor})
		}
		if s.floor != s.text {
			unrecognised = append(unrecognised, exact(s.text))
		}
	}
	if where.largestFirst {
		slices.Reverse(unrecognised)
	}
	parts := slices.Concat(unrecognised, floors)
	if site != noSegment {
		parts = append(parts, level.Part{Text: segments[site].text, Level: level.Site})
	}
	return append(parts, Named(where.city, where.country)...)
}

// Named returns a city and a country, either of which may be nil, by their
// names in the gazetteer. A city with its country's name is left out.
func Named(city *gazetteer.City, country *gazetteer.Country) level.Hierarchy {
	if country == nil {
		return nil
	}
	wide := level.Part{Text: country.Name, Level: level.Country, Aliases: countryAliases(country)}
	if city == nil || city.Name == country.Name {
		return level.Hierarchy{wide}
	}
	return level.Hierarchy{{Text: city.Name, Level: level.City, Aliases: city.Aliases()}, wide}
}

// countryAliases includes the names of a city that has the country's name.
func countryAliases(country *gazetteer.Country) []string {
	for _, city := range gazetteer.Find(gazetteer.Key(country.Name)).Cities {
		if city.Country == country && city.Name == country.Name {
			return append(country.Aliases(), city.Aliases()...)
		}
	}
	return country.Aliases()
}

func exact(text string) level.Part { return level.Part{Text: text, Level: level.Exact} }
