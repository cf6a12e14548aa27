package social

import (
	"errors"
	"fmt"
	"regexp"

	"github.com/kith-trust/kith/internal/textfile"
)

// maxOfAKind is how many warnings of one kind are given in full.
const maxOfAKind = 5

// particulars are what differs between messages of one kind.
var particulars = regexp.MustCompile(`"(\\.|[^"\\])*"|<[^>]*>|\d+`)

// sumUp keeps the first warnings of each kind, and counts the others.
func sumUp(warnings []error) []error {
	var kept []error
	var frequent []string
	counts := map[string]int{}
	for _, warning := range warnings {
		cause := warning
		if located, ok := errors.AsType[*textfile.Error](warning); ok {
			cause = located.Cause
		}
		kind := particulars.ReplaceAllString(cause.Error(), "…")
		if counts[kind]++; counts[kind] <= maxOfAKind {
			kept = append(kept, warning)
		} else if counts[kind] == maxOfAKind+1 {
			frequent = append(frequent, kind)
		}
	}
	for _, kind := range frequent {
		kept = append(kept, fmt.Errorf("and %d more like this: %s", counts[kind]-maxOfAKind, kind))
	}
	return kept
}
