package profile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/internal/words"
)

// remarks may be made on any node of a block, and are ignored.
var remarks = []string{rdf.Type, rdfs + "label", rdfs + "comment"}

// reader walks a block. Its first fault sticks, and empties all that follows.
type reader struct {
	name    string
	about   map[rdf.Term][]rdf.Triple
	visited map[rdf.Term]bool
	// lines leads from the path of a [trust.FieldError] back to the file.
	lines map[string]int
	err   error
}

func newReader(name string, doc *rdf.Document) *reader {
	r := &reader{name: name, about: map[rdf.Term][]rdf.Triple{}, visited: map[rdf.Term]bool{}, lines: map[string]int{}}
	// A graph is a set: the same statement made twice is made once.
	seen := map[rdf.Triple]bool{}
	for _, t := range doc.Triples {
		statement := rdf.Triple{Subject: t.Subject, Predicate: t.Predicate, Object: t.Object}
		if !seen[statement] {
			seen[statement] = true
			r.about[t.Subject] = append(r.about[t.Subject], t)
		}
	}
	return r
}

func (r *reader) fail(line int, format string, args ...any) {
	if r.err == nil {
		r.err = textfile.Errorf(r.name, line, format, args...)
	}
}

// place is where something is, in the file and in the block.
type place struct {
	line int
	path []string
}

// pathKey cuts long keys short, as each is repeated for everything under it.
func pathKey(path []string) (key string) {
	for _, part := range path {
		key += part[:min(len(part), 64)] + "\x00"
	}
	return key
}

func (r *reader) mark(line int, parent place, key string) place {
	path := append(slices.Clip(parent.path), key)
	r.lines[pathKey(path)] = line
	return place{line, path}
}

// record is a node's statements in Kith's vocabulary, by property.
type record struct {
	*reader
	place
	values map[string][]rdf.Triple
}

// record reads v as a node with the known properties. It refuses foreign ones
// too: one may be a condition under a mistyped namespace.
func (v value) record(known ...string) record {
	if v.term.Kind == rdf.Literal || v.term == rdf.NewIRI(rdf.Nil) {
		v.wrongType("a node with properties")
	}
	return v.sort(v.visit(v.term), v.place, known...)
}

// visit hands out a node's statements once, which rules out loops and keeps
// the block no larger than its file.
func (v value) visit(node rdf.Term) []rdf.Triple {
	if v.visited[node] {
		v.fail(v.line, "kith:%s uses a node that is used elsewhere too: write it out in each place", v.property)
	}
	if v.visited[node] = true; v.err != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(v.about[node]), func(t rdf.Triple) bool { return slices.Contains(remarks, t.Predicate) })
}

func (r *reader) sort(triples []rdf.Triple, at place, known ...string) record {
	sorted := record{r, at, map[string][]rdf.Triple{}}
	for _, t := range triples {
		switch property, ours := strings.CutPrefix(t.Predicate, kith); {
		case r.err != nil:
		case !ours:
			r.fail(t.Line, "the property %.120q has no meaning in preferences: Kith's are in the namespace %s", t.Predicate, kith)
		case !slices.Contains(known, property):
			r.fail(t.Line, "%w", words.Unknown("property", property, slices.Values(known)))
		default:
			sorted.values[property] = append(sorted.values[property], t)
		}
	}
	return sorted
}

func (r record) under(key string) record {
	r.place = r.mark(r.line, r.place, key)
	return r
}

// one returns the value of a single-valued property, which may be absent.
func (r record) one(property string) value {
	triples := r.values[property]
	if len(triples) > 1 {
		r.fail(triples[1].Line, "kith:%s is repeated: it takes one value", property)
	}
	if len(triples) == 0 || r.err != nil {
		return value{reader: r.reader}
	}
	return value{r.reader, r.mark(triples[0].Line, r.place, property), property, triples[0].Object}
}

func (r record) required(property string) value {
	if len(r.values[property]) == 0 {
		r.fail(r.line, "kith:%s is missing", property)
	}
	return r.one(property)
}

// entries reads a map that is one node for each entry. The first of the known
// properties holds the key. An empty map is nil.
func entries[T any](r record, property string, known []string, read func(record) T) map[string]T {
	if len(r.values[property]) == 0 {
		return nil
	}
	all := map[string]T{}
	for _, t := range r.values[property] {
		entry := value{r.reader, place{line: t.Line}, property, t.Object}.record(known...)
		key := entry.required(known[0]).text()
		if _, repeated := all[key]; repeated {
			r.fail(t.Line, "kith:%s is repeated for %.60q", property, key)
		}
		entry.place = r.mark(t.Line, r.place, key)
		all[key] = read(entry)
	}
	return all
}

// list reads a collection. It is nil if absent.
func list[T any](v value, read func(value) T) []T {
	if !v.present() {
		return nil
	}
	items := []T{}
	for cell := v.term; cell != rdf.NewIRI(rdf.Nil); {
		pair := v.visit(cell)
		if len(pair) == 2 && pair[0].Predicate == rdf.Rest {
			slices.Reverse(pair)
		}
		if len(pair) != 2 || pair[0].Predicate != rdf.First || pair[1].Predicate != rdf.Rest {
			v.wrongType("a list, ( … ) in Turtle, with one rdf:first and one rdf:rest in each cell")
			break
		}
		at := v.mark(pair[0].Line, v.place, strconv.Itoa(len(items)))
		items, cell = append(items, read(value{v.reader, at, v.property, pair[0].Object})), pair[1].Object
	}
	return items
}

func optional[T any](v value, read func(value) T) *T {
	if !v.present() {
		return nil
	}
	return new(read(v))
}

func short(predicate string) string { return strings.Replace(predicate, kith, "kith:", 1) }
