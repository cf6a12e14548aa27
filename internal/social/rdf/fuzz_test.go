package rdf_test

import (
	"bytes"
	"errors"
	"reflect"
	"testing"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/jsonld"
	"github.com/kith-trust/kith/internal/social/rdf/rdfxml"
	"github.com/kith-trust/kith/internal/social/rdf/turtle"
	"github.com/kith-trust/kith/internal/textfile"
)

// parseAny returns nil if text is refused in the proper way.
func parseAny(t *testing.T, parse parser, text []byte) *rdf.Document {
	sniff(text)
	doc, err := parse("f", text, exampleBase)
	if err != nil {
		if _, ok := errors.AsType[*textfile.Error](err); !ok {
			t.Fatalf("the error names no file: %v", err)
		}
		return nil
	}
	for _, triple := range doc.Triples {
		if triple.Subject.Kind != rdf.IRI && triple.Subject.Kind != rdf.Blank || triple.Object.Kind == 0 {
			t.Fatalf("not a triple: %v", triple)
		}
	}
	return doc
}

func FuzzTurtle(f *testing.F) {
	f.Add([]byte(`@prefix a: <../x#>. BASE <b/> a:b\. a _:c, [a:p (1 -2.0 3e1 true)]; <\u00e9> """a\n"""@en-GB, 'b'^^a:t. # c`))
	f.Fuzz(func(t *testing.T, text []byte) {
		if doc := parseAny(t, turtle.Parse, text); doc != nil {
			var out bytes.Buffer
			if err := turtle.Write(&out, doc.Triples); err != nil {
				t.Fatal(err)
			}
			if again := mustParse(t, turtle.Parse, out.String(), ""); len(again) != len(doc.Triples) {
				t.Fatalf("%d triples became %d", len(doc.Triples), len(again))
			}
		}
	})
}

func FuzzRDFXML(f *testing.F) {
	f.Add([]byte(`<?xml version="1.0" encoding="latin1"?><!DOCTYPE r [<!ENTITY e "a&#98;">]>` + about(
		`<p rdf:ID="i" xml:lang="en">&e;</p><rdf:li rdf:parseType="Collection"><A rdf:nodeID="n" xml:base="../b"/></rdf:li><q rdf:parseType="Literal"><b c='d'/></q>`)))
	f.Fuzz(func(t *testing.T, text []byte) {
		strict, lenient := parseAny(t, rdfxml.Parse, text), parseAny(t, rdfxml.ParseLenient, text)
		if strict != nil && (lenient == nil || !reflect.DeepEqual(strict.Triples, lenient.Triples)) {
			t.Fatal("a sound document reads otherwise when read leniently")
		}
	})
}

func FuzzJSONLD(f *testing.F) {
	f.Add([]byte(`{"@context": {"@vocab": "x:", "l": {"@container": "@list", "@context": {"r": {"@reverse": "x:r"}}}}, "@id": "", "@type": "T", "l": [1.5, {"r": {"@id": "_:a"}}]}`))
	f.Fuzz(func(t *testing.T, text []byte) { parseAny(t, jsonld.Parse, text) })
}
