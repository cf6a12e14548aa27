package social_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/kith-trust/kith/internal/social"
	"github.com/kith-trust/kith/internal/social/edgelist"
	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

const (
	grantYAML = "{to: bo, value: 1, categories: general, transitive: true}"
	kinds     = "Kith reads a network file"
)

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil {
		t.Fatal("cannot gzip")
	}
	return packed.String()
}

func TestContentDecidesTheKind(t *testing.T) {
	want := trust.Network{People: map[string]trust.Person{
		"al": {Grants: []trust.Grant{{To: "bo", Value: level.One, Categories: []string{trust.General}, Transitive: true}}},
		"bo": {},
	}}
	for _, text := range []string{
		"al bo",
		"al bo 1\nal bo 1 met: in May",
		"al bo {'weight': 1}",
		"From,To,Group\nal,bo,choir",
		"\xff\xfea\x00l\x00\t\x00b\x00o\x00",
		"\ufeffExported: 2031-05-01\nsource,target\nal,bo",
		gzipped(t, "al,bo"),
		"# ours\n\npeople:\n  al: {grants: [" + grantYAML + "]}\n  bo:",
		"%YAML 1.1\n---\npeople: {al: {grants: [" + grantYAML + "]}, bo: {}}",
		gzipped(t, `{"people":{"bo":{},"al":{"grants":[{"to":"bo","value":1,"categories":["general"],"transitive":true}]}}}`),
	} {
		source, err := social.Convert("misleading.ics", strings.NewReader(text), social.Options{})
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := source.Network(); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gave %+v", text, got)
		}
	}
}

func TestAddressesDoNotMakeAFileOfContacts(t *testing.T) {
	for _, text := range []string{
		"al@example.org,bo@example.org\n",
		"al@example.org bo@example.org 0.5\n",
		"source,target\nal,bo@example.org\n",
		"circle0,1,1\ncircle0,2,0.5\n",
		"people:\n  al:\n    block:\n    - bo@example.org\n    - cy@example.org\n",
		`{"groups": {"friends": ["@id"]}, "people": {"@type": {}}}`,
	} {
		if source, err := social.Convert("f", strings.NewReader(text), social.Options{}); err != nil || source.Kind != "" {
			t.Errorf("%q gave %+v, %v", text, source, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "is empty; " + kinds,
		"# nothing\n":                          "is empty; " + kinds,
		"BEGIN:VCALENDAR\r\nPRODID:a b\r\n":    "is a calendar; " + kinds,
		"<?xml version=\"1.0\"?>\n<gexf>":      "is XML or HTML; " + kinds,
		"@prefix foaf: <x> .":                  "is RDF with no people in it; " + kinds,
		"digraph {\n a -> b\n}":                "is a Graphviz file; " + kinds,
		"%%MatrixMarket matrix\n2 2 1\n1 2 1":  "Matrix Market",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR":  "is not text; " + kinds,
		"Dear all, here is my list, at last.":  kinds,
		"peple: {}":                            `unknown key "peple" (nearest: "people")`,
		"peple:\n  from to\n":                  `unknown key "peple"`,
		"my people:\n  al: {}":                 `unknown key "my people"`,
		"people\n  al:\n    block: [bo]":       "not valid YAML",
		"people :\n  al: [":                    "not valid YAML",
		"people:\u00a0{}":                      "no-break space",
		"al:\n  grants: []":                    `unknown key "al"`,
		"- al\n- bo":                           "not a list",
		"[1, 2]":                               "not a list",
		"\"people\": {\"al\": {}}}":            "not valid YAML",
		"{\"people\": {\"al\": {} \"bo\": {}}": "not valid JSON",
	} {
		_, err := social.Convert("file", strings.NewReader(text), social.Options{})
		if _, ok := errors.AsType[*textfile.Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

func TestANetworkFileTakesNoOptions(t *testing.T) {
	_, err := social.Convert("file", strings.NewReader("people: {}"), social.Options{Edges: edgelist.Options{Undirected: true}})
	if err == nil || !strings.Contains(err.Error(), "takes none of") {
		t.Errorf("got %v", err)
	}
}
