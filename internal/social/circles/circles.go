// Package circles reads SNAP's ego networks: the groups into which people sorted
// their friends, and who among those friends knows whom. People are numbers.
package circles

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/textfile"
)

// How much of a file decides its kind.
const (
	maxHeadRows  = 24
	maxHeadBytes = 256 << 10
)

// edgeFields are two names and a weight.
const edgeFields = 3

var circleName = regexp.MustCompile(`(?i)^circle\d+$`)

// Is reports whether most rows are like "circle0 71 215". Where all are short
// enough to be edges, each must have whole numbers and a name of its own.
func Is(text []byte) bool {
	names := map[string]bool{}
	var circles, others, longest int
	for _, fields := range rows(text[:min(len(text), maxHeadBytes)]) {
		if !circleName.MatchString(fields[0]) || len(fields) > 1 && !unicode.IsDigit(rune(fields[1][0])) {
			others++
		} else if circles, longest = circles+1, max(longest, len(fields)); !slices.ContainsFunc(fields[1:], notNumber) {
			names[fields[0]] = true
		}
		if circles+others == maxHeadRows {
			break
		}
	}
	return circles > others && (len(names) == circles || longest > edgeFields)
}

// Parse reads one owner's circles as a personal export.
func Parse(name string, text []byte) (*book.Book, error) {
	export := book.NewExport(name, "SNAP circles")
	people, started := map[string]int{}, false
	for line, fields := range rows(text) {
		if started = started || circleName.MatchString(fields[0]); !started {
			export.Skip(line, "skipped a row above the first circle: %.60q", strings.Join(fields, " "))
			continue
		}
		if !circleName.MatchString(fields[0]) {
			return nil, textfile.Errorf(name, line, "a row starts with a circle such as circle0, not with %.60q", fields[0])
		}
		if err := checkNumbers(name, line, fields[1:]); err != nil {
			return nil, err
		}
		members := make([]int, len(fields)-1)
		for i, number := range fields[1:] {
			if _, known := people[number]; !known {
				people[number] = export.Add(book.Entry{Line: line, Name: number, IDs: []book.ID{numberID(number)}})
			}
			members[i] = people[number]
		}
		export.Group(fields[0], members...)
		if err := export.Err(); err != nil {
			return nil, err
		}
	}
	return export.Book(), nil
}

// rows yields the fields of each line that has any and is no comment.
func rows(text []byte) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		rest := text
		for line := 1; len(rest) > 0; line++ {
			row := rest
			if end := bytes.IndexAny(rest, "\r\n"); end < 0 {
				rest = nil
			} else if row, rest = rest[:end], rest[end+1:]; bytes.HasPrefix(text[len(text)-len(rest)-1:], []byte("\r\n")) {
				rest = rest[1:]
			}
			fields := split(string(row))
			if len(fields) > 0 && !isComment(fields[0]) && !yield(line, fields) {
				return
			}
		}
	}
}

// split takes one separator for a row, so that 3,989 between tabs is not two people.
func split(row string) (fields []string) {
	parts := strings.FieldsSeq(row)
	for _, separator := range []string{"\t", ";", "|", ","} {
		if strings.Contains(strings.TrimSpace(row), separator) {
			parts = strings.SplitSeq(row, separator)
			break
		}
	}
	for part := range parts {
		if field := strings.Trim(strings.TrimSpace(part), `"`); field != "" {
			fields = append(fields, field)
		}
	}
	return fields
}

func isComment(field string) bool {
	return slices.ContainsFunc([]string{"#", "%", "//", "```", "sep="}, func(mark string) bool { return strings.HasPrefix(field, mark) })
}

func notNumber(field string) bool {
	return len(field) > 40 || strings.ContainsFunc(field, func(r rune) bool { return r < '0' || r > '9' })
}

func checkNumbers(file string, line int, fields []string) error {
	if i := slices.IndexFunc(fields, notNumber); i >= 0 {
		return textfile.Errorf(file, line, "a person is a number here, and %.60q is not one", fields[i])
	}
	return nil
}

func numberID(number string) book.ID { return book.Key("node", number) }
