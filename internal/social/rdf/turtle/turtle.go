// Package turtle reads and writes Turtle 1.1, of which N-Triples is a subset.
package turtle

import (
	"bytes"
	"regexp"
	"unicode/utf8"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
	"github.com/kith-trust/kith/internal/textfile"
)

const (
	gapPattern = `(?:\s|#[^\r\n]*[\r\n])*`
	iriPattern = `<[^<>\s]*>`
	// A predicate is told from an XML tag or a name in a table by its scheme or fragment.
	verbPattern = `(?:<(?:[A-Za-z][\w+.-]*:[^<>\s]*[/#:][^<>\s]*|#[^<>\s]*)>|a\s+<[^<>\s]*>)`
)

var opening = regexp.MustCompile(`^(?:` +
	`(?:@prefix|(?i:prefix))\s+[^\s:]*:\s*<|(?:@base\s*|(?i:base)\s+)` + iriPattern + `|` +
	`(?:` + iriPattern + `|_:[^\s<]+|\[\s*\]?)` + gapPattern + verbPattern + gapPattern + `[<"'\[(_;,.\]\dtf+-])`)

// Is reports whether text begins as Turtle does: with a directive or a statement.
func Is(text []byte) bool {
	s := scanner{text: text}
	s.skipSpace()
	return opening.Match(text[s.pos:min(len(text), s.pos+4096)])
}

// Parse reads a document within the limits of package rdf. Relative IRIs are
// resolved against base, and stay relative if it is empty.
func Parse(name string, text []byte, base string) (*rdf.Document, error) {
	p := parser{
		scanner: scanner{name: name, text: text, line: 1},
		out:     syntax.NewBuilder(len(text)), base: base, prefixes: map[string]string{},
	}
	if !utf8.Valid(text) {
		return nil, textfile.Errorf(name, firstInvalidLine(text), "this is not UTF-8, as Turtle must be: save the file as UTF-8")
	}
	for p.next() != end {
		p.statement()
	}
	if p.err != nil {
		return nil, p.err
	}
	return &rdf.Document{Triples: p.out.Triples}, nil
}

func firstInvalidLine(text []byte) int {
	number := 0
	for line := range bytes.Lines(text) {
		if number++; !utf8.Valid(line) {
			break
		}
	}
	return number
}
