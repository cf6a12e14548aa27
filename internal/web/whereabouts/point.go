package whereabouts

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/place/position"
)

const degrees = `([-+]?\d{1,3}(?:[.,]\d+)?)\s*°?\s*`

var (
	pairPattern = regexp.MustCompile(`(?i)^\(?` + degrees + `([NS]?)\s*[,;\s]\s*` + degrees + `([EW]?)\)?$`)
	// Android's links put the point in a query, after a 0,0 that means nothing.
	geoPattern = regexp.MustCompile(`(?i)^geo:(?:0,0\?q=)?([-+]?[\d.]+),([-+]?[\d.]+)(?:$|[,;?(&])`)
	// ambiguous is one number with a decimal comma, or two whole ones.
	ambiguous = regexp.MustCompile(`^[-+]?\d+,\d+$`)

	errNoPoint = fault.New(fault.Invalid, "give a latitude and a longitude in degrees, such as 22.33, 114.26, or a geo: link that holds them")
)

// readPoint reads two fields, or with the second empty a pair or a geo: link in
// the first. Its errors quote nothing.
func readPoint(latitude, longitude string) (position.Point, error) {
	text := strings.NewReplacer("−", "-", "\u00a0", " ").Replace(strings.TrimSpace(latitude + " " + longitude))
	if link := geoPattern.FindStringSubmatch(text); link != nil && !strings.EqualFold(link[0], "geo:0,0?") {
		text = link[1] + " " + link[2]
	}
	parts := pairPattern.FindStringSubmatch(text)
	if parts == nil || ambiguous.MatchString(text) {
		return position.Point{}, errNoPoint
	}
	at := position.Point{Latitude: signed(parts[1], parts[2]), Longitude: signed(parts[3], parts[4])}
	return at, fault.From(fault.Invalid, at.Validate())
}

func signed(number, side string) float64 {
	value, _ := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64) // the pattern took only a number
	if strings.ContainsAny(side, "SsWw") && value > 0 {
		return -value
	}
	return value
}
