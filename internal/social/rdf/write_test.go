package rdf_test

import (
	"bytes"
	"io"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/rdfxml"
	"github.com/kith-trust/kith/internal/social/rdf/turtle"
)

var writers = map[string]struct {
	write func(io.Writer, []rdf.Triple, ...rdf.Prefix) error
	parse parser
}{"turtle": {turtle.Write, turtle.Parse}, "rdfxml": {rdfxml.Write, rdfxml.Parse}}

func drawGraph(t *rapid.T) (triples []rdf.Triple) {
	iri := rapid.SampledFrom([]string{"", "#me", "http://a/b", "http://a/b.", "http://a/é?x=1&y='2'", rdf.Nil, rdf.NS + "li"})
	blank := rapid.Map(rapid.IntRange(0, 5), func(i int) rdf.Term { return rdf.Term{Kind: rdf.Blank, Value: "<" + strconv.Itoa(i)} })
	node := rapid.OneOf(rapid.Map(iri, rdf.NewIRI), blank)
	text := rapid.OneOf(rapid.StringOf(rapid.RuneFrom([]rune("a \t\r\n\"'\\<>&];#\u0085\u2028é😀"))), rapid.SampledFrom([]string{"1", "1.0", "true", "]]>"}))
	object := rapid.OneOf(node, rapid.Custom(func(t *rapid.T) rdf.Term {
		term := rapid.SampledFrom([]rdf.Term{{}, {Language: "en-GB"}, {Datatype: rdf.XSD + "decimal"}, {Datatype: rdf.XSD + "boolean"}, {Datatype: rdf.NS + "XMLLiteral"}}).Draw(t, "type")
		term.Kind, term.Value = rdf.Literal, text.Draw(t, "text")
		return term
	}))
	predicate := rapid.SampledFrom([]string{"http://a/p", "http://b/#1q.r", rdf.Type, rdf.First, rdf.Rest})
	for i := range rapid.IntRange(0, 12).Draw(t, "statements") {
		next := rdf.Triple{Subject: node.Draw(t, "subject"), Predicate: predicate.Draw(t, "predicate")}
		for j := range rapid.SampledFrom([]int{0, 0, 0, 0, 0, 1, 3, 20}).Draw(t, "items") {
			next.Object = rdf.Term{Kind: rdf.Blank, Value: strconv.Itoa(i*100 + j)}
			triples = append(triples, next, rdf.Triple{Subject: next.Object, Predicate: rdf.First, Object: object.Draw(t, "item")})
			next = rdf.Triple{Subject: next.Object, Predicate: rdf.Rest}
		}
		next.Object = rapid.OneOf(object, rapid.Just(rdf.NewIRI(rdf.Nil))).Draw(t, "object")
		triples = append(triples, next)
	}
	return triples
}

// roundTrip returns what went wrong, if anything.
func roundTrip(syntax string, triples []rdf.Triple) string {
	var text bytes.Buffer
	if err := writers[syntax].write(&text, triples, rdf.Prefix{Name: "a", Namespace: "http://a/"}); err != nil {
		return err.Error()
	}
	doc, err := writers[syntax].parse("f", text.Bytes(), "")
	if err != nil {
		return err.Error() + "\n" + text.String()
	}
	if diff := difference(doc.Triples, triples); diff != "" {
		return diff + "\n" + text.String()
	}
	return ""
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	for syntax := range writers {
		rapid.Check(t, func(t *rapid.T) {
			if fault := roundTrip(syntax, drawGraph(t)); fault != "" {
				t.Fatal(fault)
			}
		})
		nested := mustParse(t, turtle.Parse, "<s> <x:p> ((<a> [] (<b>)) ()), ("+strings.Repeat("1 ", 300)+").", "")
		if fault := roundTrip(syntax, nested); fault != "" {
			t.Error(fault)
		}
	}
}

func TestWhatCannotBeWrittenIsRefused(t *testing.T) {
	me := rdf.NewIRI("#me")
	control := rdf.Triple{Subject: me, Predicate: "x:p", Object: rdf.NewLiteral("a\x00\x1b\uffff", "")}
	if fault := roundTrip("turtle", []rdf.Triple{control}); fault != "" {
		t.Error(fault)
	}
	for _, c := range []struct {
		syntax, want string
		triple       rdf.Triple
	}{
		{"rdfxml", "XML cannot carry the character U+0000", control},
		{"rdfxml", "cannot name the property", rdf.Triple{Subject: me, Predicate: "http://a/1", Object: me}},
		{"turtle", "is not an IRI", rdf.Triple{Subject: me, Predicate: "x:p", Object: rdf.NewIRI("a> . <b")}},
		{"turtle", "is not UTF-8", rdf.Triple{Subject: me, Predicate: "x:p", Object: rdf.NewLiteral("\xe9", "")}},
		{"turtle", "is not a language tag", rdf.Triple{Subject: me, Predicate: "x:p", Object: rdf.Term{Kind: rdf.Literal, Language: "a, 1"}}},
	} {
		var out bytes.Buffer
		if err := writers[c.syntax].write(&out, []rdf.Triple{c.triple}); err == nil || !strings.Contains(err.Error(), c.want) || out.Len() > 0 {
			t.Errorf("got %v and %q, want %s", err, &out, c.want)
		}
	}
}
