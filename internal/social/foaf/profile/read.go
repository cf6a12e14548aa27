package profile

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// Read returns the preferences of the document's primary topic; found is false
// if they have none. It fails closed: whatever it does not understand in them
// is an error, and so is anything that a lenient parser skipped, since a lost
// condition widens a grant. With sharedGroups nil, any group that is not
// private is taken to be shared.
func Read(name string, doc *rdf.Document, levels level.Directory, sharedGroups []string) (p Profile, found bool, err error) {
	first := slices.IndexFunc(doc.Triples, isKith)
	if first < 0 {
		return Profile{}, false, nil
	}
	if len(doc.Skipped) > 0 {
		line, cause := 0, doc.Skipped[0]
		if note, ok := errors.AsType[*textfile.Error](cause); ok {
			line, cause = note.Line, note.Cause
		}
		return Profile{}, false, textfile.Errorf(name, line, "preferences are read only from an undamaged file: %w", cause)
	}
	r := newReader(name, doc)
	person := r.topic(doc.Triples, doc.Triples[first].Line)
	own := slices.DeleteFunc(slices.Clone(r.about[person]), func(t rdf.Triple) bool { return !isKith(t) })
	attached := r.sort(own, place{}, "preferences").one("preferences")
	if attached.present() {
		p = Profile{Name: r.firstText(person, foaf+"nick"), DisplayName: r.firstText(person, foaf+"name"), Block: attached.block()}
		if person.Kind == rdf.IRI && person.Value != ownFragment {
			p.Address = person.Value
		}
	}
	r.refuseStrays(doc.Triples)
	if r.err == nil {
		r.validate(p.Block, levels, sharedGroups)
	}
	if r.err != nil {
		return Profile{}, false, r.err
	}
	return p, attached.present(), nil
}

func isKith(t rdf.Triple) bool { return strings.HasPrefix(t.Predicate, kith) }

// topic returns whom the document is about. What it says of itself by a
// relative IRI comes before what it says of any profile document.
func (r *reader) topic(triples []rdf.Triple, line int) rdf.Term {
	isProfile := map[rdf.Term]bool{}
	for _, t := range triples {
		if t.Predicate == rdf.Type && t.Object == rdf.NewIRI(foaf+"PersonalProfileDocument") {
			isProfile[t.Subject] = true
		}
	}
	for _, documents := range []map[rdf.Term]bool{{rdf.NewIRI(""): true}, isProfile} {
		var topic rdf.Term
		for _, t := range triples {
			if t.Predicate != foaf+"primaryTopic" || !documents[t.Subject] {
				continue
			}
			if topic.Kind != 0 && topic != t.Object {
				r.fail(t.Line, "there is a second foaf:primaryTopic, so it is unclear whose preferences count")
			}
			topic = t.Object
		}
		if topic.Kind != 0 {
			return topic
		}
	}
	r.fail(line, "it is unclear whose preferences these are: name them as the foaf:primaryTopic of a foaf:PersonalProfileDocument")
	return rdf.Term{}
}

func (r *reader) firstText(node rdf.Term, predicate string) string {
	for _, t := range r.about[node] {
		if t.Predicate == predicate && t.Object.Kind == rdf.Literal {
			return t.Object.Value
		}
	}
	return ""
}

// refuseStrays finds a statement in Kith's vocabulary that is part of nobody's
// preferences, such as a condition on a grant whose label was mistyped.
func (r *reader) refuseStrays(triples []rdf.Triple) {
	var pending []rdf.Term
	for _, t := range triples {
		if t.Predicate == kith+"preferences" {
			pending = append(pending, t.Object)
		}
	}
	attached := map[rdf.Term]bool{}
	for len(pending) > 0 {
		node := pending[0]
		if pending = pending[1:]; attached[node] {
			continue
		}
		attached[node] = true
		for _, t := range r.about[node] {
			if isKith(t) || t.Predicate == rdf.First || t.Predicate == rdf.Rest {
				pending = append(pending, t.Object)
			}
		}
	}
	for _, t := range triples {
		if isKith(t) && t.Predicate != kith+"preferences" && !attached[t.Subject] {
			r.fail(t.Line, "%.80q is said of something that is part of nobody's kith:preferences", short(t.Predicate))
			return
		}
	}
}

func (r *reader) validate(block trust.Person, levels level.Directory, sharedGroups []string) {
	if sharedGroups == nil {
		named := map[string]bool{}
		for _, g := range block.Grants {
			named[g.Group] = true
		}
		for _, d := range block.Damp {
			named[d.Group] = true
		}
		sharedGroups = slices.DeleteFunc(slices.Sorted(maps.Keys(named)), func(group string) bool {
			_, private := block.Groups[group]
			return private || trust.ValidateName(group) != nil
		})
	}
	_, err := block.Validate(levels, slices.Values(sharedGroups))
	if err == nil {
		return
	}
	line := 0
	if fault, ok := errors.AsType[*trust.FieldError](err); ok {
		for path := fault.Path; len(path) > 0 && line == 0; path = path[:len(path)-1] {
			line = r.lines[pathKey(path)]
		}
	}
	r.fail(line, "%w", err)
}
