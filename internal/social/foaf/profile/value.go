package profile

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/level"
)

// value is the object of one of Kith's properties. An absent one reads as zero.
type value struct {
	*reader
	place
	property string
	term     rdf.Term
}

func (v value) present() bool { return v.term.Kind != 0 }

func (v value) wrongType(wanted string) {
	switch {
	case !v.present():
	case v.term.Kind == rdf.Blank:
		v.fail(v.line, "kith:%s takes %s", v.property, wanted)
	case v.term.Kind == rdf.Literal && v.term.Datatype == "":
		v.fail(v.line, "kith:%s takes %s, not the text %.60q", v.property, wanted, v.term.Value)
	default:
		v.fail(v.line, "kith:%s takes %s, not %.60q", v.property, wanted, v.term.Value)
	}
}

func (v value) text() string {
	if v.term.Kind != rdf.Literal || v.term.Datatype != "" {
		v.wrongType("plain text")
	}
	return v.term.Value
}

// typed returns the literal if it has one of these XML Schema types, or else "".
func (v value) typed(types ...string) string {
	if name, ok := strings.CutPrefix(v.term.Datatype, rdf.XSD); !ok || !slices.Contains(types, name) {
		return ""
	}
	return strings.TrimSpace(v.term.Value)
}

func (v value) decimal() level.Value {
	number, err := level.ParseValue(v.typed("decimal", "integer", "double"))
	if err != nil {
		v.wrongType("an xsd:decimal from 0 to 1, such as 0.8")
	}
	return number
}

func (v value) integer() int {
	number, err := strconv.Atoi(v.typed("integer"))
	if err != nil {
		v.wrongType("an xsd:integer, such as 2")
	}
	return number
}

func (v value) boolean() bool {
	text := v.typed("boolean")
	if !slices.Contains([]string{"true", "1", "false", "0"}, text) {
		v.wrongType("an xsd:boolean, true or false")
	}
	return text == "true" || text == "1"
}

func (v value) instant() time.Time {
	at, err := time.Parse(time.RFC3339, v.typed("dateTime"))
	// The zero time would read as an open end.
	if at = at.UTC(); err != nil || !at.After(time.Time{}) || at.Year() > 9999 {
		v.wrongType("an xsd:dateTime with a time zone, such as 2030-06-01T09:00:00Z")
	}
	return at
}
