package social

import (
	"errors"
	"regexp"

	"github.com/kith-trust/kith/internal/textfile"
)

// maxOfAKind is how many warnings of one kind are given in full.
const maxOfAKind = 5

// particulars are what differs between messages of one kind.
var particulars = regexp.MustCompile(`"(\\.|[^"\\])*"|<[^>]*>|\b\d+\b`)

// sumUp keeps the first warnings of each kind, and counts the others.
func sumUp(warnings []error) []error {
	var kept []error
	var frequent []*textfile.Error // with a kind for their cause
	counts := map[string]int{}
	for _, warning := range warnings {
		located, ok := errors.AsType[*textfile.Error](warning)
		if !ok {
			kept = append(kept, warning)
			continue
		}
		kind := particulars.ReplaceAllString(located.Cause.Error(), "…")
		if counts[kind]++; counts[kind] <= maxOfAKind {
			kept = append(kept, warning)
		} else if counts[kind] == maxOfAKind+1 {
			frequent = append(frequent, textfile.Errorf(located.File, 0, "%s", kind))
		}
	}
	for _, kind := range frequent {
		kept = append(kept, textfile.Errorf(kind.File, 0, "%d more like this: %w", counts[kind.Cause.Error()]-maxOfAKind, kind.Cause))
	}
	return kept
}
