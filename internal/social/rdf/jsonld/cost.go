package jsonld

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
	"github.com/kith-trust/kith/internal/textfile"
)

const (
	// MaxTokens is the most keys and values in a document, which is held in
	// memory twice over.
	MaxTokens = 500_000
	// maxContextWork bounds a document's distinct terms times its changes of
	// context, since json-gold copies every term at each change.
	maxContextWork = 4_000_000
	// redefinition is the cost of defining a term anew, in copies of one.
	redefinition = 10
)

var absolute = regexp.MustCompile(`^[a-z]+://`)

// survey gathers what json-gold's time and memory depend on. It has no limits
// of its own, so they are estimated from above before it runs.
type survey struct {
	values, contexts int
	// scoped counts the contexts that terms carry, and scopedSize their parts.
	scoped, scopedSize int
	// reverts is set if a context may end at any value.
	reverts bool
	// terms has the bytes by which each term may lengthen an IRI built on another.
	terms map[string]int
	// used has the words that may stand for a term at the start of an IRI.
	used    map[string]bool
	longest int
}

func checkCost(tree any, base string, out *syntax.Builder) error {
	s := survey{terms: map[string]int{}, used: map[string]bool{"@vocab": true, "@base": true}, longest: len(base)}
	s.value(tree)
	changes := s.contexts + s.scoped
	if s.scoped > 0 || s.reverts {
		changes += s.values
	}
	if changes*(len(s.terms)+redefinition*s.scopedSize) > maxContextWork {
		return fmt.Errorf("%w: it changes context too often for its %d terms: use one plain @context at the top", textfile.ErrTooLarge, len(s.terms))
	}
	reach := s.longest
	for term, length := range s.terms {
		if s.used[term] {
			reach += length
		}
	}
	out.Spend(reach * (s.values + changes*s.scopedSize))
	return out.Err
}

func (s *survey) value(value any) {
	s.values++
	switch value := value.(type) {
	case string:
		s.use(value)
	case []any:
		for _, item := range value {
			s.value(item)
		}
	case map[string]any:
		for key, item := range value {
			s.use(key)
			if key == "@context" {
				s.contexts++
				s.context(item, "", 0)
			} else {
				s.value(item)
			}
		}
	}
}

func (s *survey) use(word string) {
	if prefix, _, found := strings.Cut(word, ":"); found {
		s.used[prefix] = true
	}
}

// context surveys a part of term's definition, or of a whole context if term
// is empty. Depth counts the term definitions around it.
func (s *survey) context(value any, term string, depth int) {
	s.values++
	if depth > 0 {
		s.scopedSize++
	}
	switch value := value.(type) {
	case string:
		s.use(value)
		s.used[value] = true
		s.longest = max(s.longest, len(value))
		if !absolute.MatchString(value) {
			s.terms[term] += len(value)
		}
	case []any:
		for _, item := range value {
			s.context(item, term, depth)
		}
	case map[string]any:
		for key, item := range value {
			s.reverts = s.reverts || key == "@propagate"
			switch {
			case key == "@context":
				s.scoped++
				s.context(item, "", depth+1)
			case term == "":
				s.use(key)
				s.terms[key] += 0
				s.context(item, key, depth)
			default:
				s.context(item, term, depth)
			}
		}
	}
}
