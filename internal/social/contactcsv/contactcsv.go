// Package contactcsv reads the tables of contacts that Google, Outlook,
// Thunderbird, LinkedIn and Mastodon export, and plain sheets of names and
// addresses. The source, the separator and the header are found from the content.
package contactcsv

import (
	"regexp"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/textfile"
)

// How much of a file decides its layout.
const (
	headBytes    = 64 << 10
	maxTitleRows = 24
)

const separators = ",;\t|"

var (
	separatorHint = regexp.MustCompile(`(?i)^\s*"?sep=([[:punct:]\t])`)
	// Markup, JSON, YAML, vCard and Turtle may hold a line that looks like a header.
	otherFormat = regexp.MustCompile(`(?i)^\s*([<{]|BEGIN:|@prefix\s|@base\s)|(?m:^(people|groups)\s*:\s*$)`)
)

// layout is how a file is read.
type layout struct {
	separator byte
	source    *source
	header    header // with line 0 where the file has none
}

// Is reports whether text starts as a table of contacts, which no edge list does.
func Is(text []byte) bool { return findLayout(text).source != nil }

// Parse reads the contacts in text, which is as [textfile.Read] returns it.
func Parse(name string, text []byte) (*book.Book, error) {
	l := findLayout(text)
	switch {
	case l.source == nil:
		return nil, textfile.Errorf(name, 0, "no header names the columns: start with a row such as Name,Email,Group")
	case l.source.refusal != "":
		return nil, textfile.Errorf(name, l.header.line, "%s", l.source.refusal)
	}
	export := book.NewExport(name, l.source.kind)
	text, guessed := textfile.Legacy(text)
	if guessed {
		export.Skip(0, "is not UTF-8, so it was read as Windows-1252")
	}
	if l.source.doubt != "" {
		export.Skip(0, "%s", l.source.doubt)
	}
	reader := rowReader{Export: export, layout: l}
	rows := table{rest: string(text), separator: l.separator}
	for {
		r, err := rows.next()
		switch {
		case export.Err() != nil:
			return nil, export.Err()
		case err != nil:
			return nil, textfile.Errorf(name, r.line, "%w", err)
		case len(r.cells) == 0:
			reader.doubtLists()
			return export.Book(), nil
		case l.header.line == 0:
			reader.readHeaderless(r)
		case r.line > l.header.line:
			reader.read(r)
		}
	}
}

func findLayout(text []byte) (best layout) {
	if len(text) > headBytes { // whole lines, so that no letter or address is cut
		text = text[:strings.LastIndexAny(string(text[:headBytes]), "\r\n")+1]
	}
	text, _ = textfile.Legacy(text)
	head, candidates := string(text), separators
	if otherFormat.MatchString(head[:min(len(head), 1024)]) {
		return layout{}
	}
	if hint := separatorHint.FindStringSubmatch(head); hint != nil && hint[1] != `"` {
		candidates = hint[1] + candidates
	}
	for _, separator := range []byte(candidates) {
		if l := findHeader(table{rest: head, separator: separator}); l.header.known > best.header.known {
			best = l
		}
	}
	for _, separator := range []byte(candidates) {
		if best.source == nil {
			best = layout{separator: separator, source: headerlessSource(table{rest: head, separator: separator})}
		}
	}
	return best
}
