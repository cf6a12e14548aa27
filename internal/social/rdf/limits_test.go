package rdf_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/jsonld"
	"github.com/kith-trust/kith/internal/social/rdf/rdfxml"
	"github.com/kith-trust/kith/internal/social/rdf/turtle"
	"github.com/kith-trust/kith/internal/textfile"
)

// numbered repeats format, in which %[1]d counts from 0 and %[2]d from 1.
func numbered(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	repeat := strings.Repeat
	long := "http://a/" + repeat("x", 50_000) + "/"
	for name, c := range map[string]struct {
		parse parser
		text  string
	}{
		"brackets":       {turtle.Parse, repeat("[<p> ", 100_000)},
		"collections":    {turtle.Parse, repeat("(", 100_000)},
		"triples":        {turtle.Parse, "<s> <p> " + repeat("'',", rdf.MaxTriples) + "''."},
		"long prefix":    {turtle.Parse, "@prefix : <" + long + ">." + repeat(":a :b :c. ", 10_000)},
		"long base":      {turtle.Parse, "@base <" + long + ">." + repeat("@base <a/>.", 10_000)},
		"long subject":   {turtle.Parse, "<" + long + "> <p> " + repeat("1,", 10_000) + "1."},
		"elements":       {rdfxml.ParseLenient, wrap(repeat("<a>", 100_000))},
		"skipped nest":   {rdfxml.ParseLenient, wrap(repeat("<u:a>", 100_000))},
		"literal nest":   {rdfxml.ParseLenient, about("<p rdf:parseType='Literal'>" + repeat("<a>", 100_000))},
		"long namespace": {rdfxml.ParseLenient, about("<p xmlns:l='" + long + "' rdf:parseType='Literal'>" + repeat("<l:a/>", 10_000) + "</p>")},
		"long xml:base":  {rdfxml.ParseLenient, wrap("<a xml:base='" + long + "'>" + repeat("<p xml:base='b'/>", 10_000) + "</a>")},
		"nested entity":  {rdfxml.ParseLenient, `<!DOCTYPE r [<!ENTITY e0 "ha">` + numbered(40, `<!ENTITY e%[2]d "&e%[1]d;&e%[1]d;">`) + "]>" + about("<p>&e40;</p>")},
		"reused entity":  {rdfxml.ParseLenient, `<!DOCTYPE r [<!ENTITY e "` + long + `">]>` + about("<p>"+repeat("&e;", 100_000)+"</p>")},
		"arrays":         {jsonld.Parse, repeat("[", 100_000)},
		"values":         {jsonld.Parse, "[" + repeat("1,", jsonld.MaxTokens) + "1]"},
		"long vocab":     {jsonld.Parse, `{"@context": {"@vocab": "` + long + `"}, "p": [` + repeat(`{"p": 1},`, 10_000) + "1]}"},
		"chained terms":  {jsonld.Parse, `{"@context": {` + numbered(5000, `"t%[2]d": "t%[1]d:aaaaaaaaaaaaaaaaaaaa/",`) + `"t0": "http://a/"}}`},
		"many contexts":  {jsonld.Parse, `{"@context": {` + numbered(3000, `"t%[2]d": "http://a/%[1]d",`) + `"p": "x:p"}, "p": [` + repeat(`{"@context": {}},`, 3000) + "1]}"},
		"scoped context": {jsonld.Parse, `{"@context": {"p": {"@id": "x:p", "@context": {` + numbered(1000, `"t%[2]d": "http://a/%[1]d",`) + `"q": "x:q"}}}, "@graph": [` + repeat(`{"p": 1},`, 3000) + "{}]}"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := c.parse("f", []byte(c.text), ""); !errors.Is(err, textfile.ErrTooLarge) {
				t.Errorf("got %.200v", err)
			}
		})
	}
}

func BenchmarkParse(b *testing.B) {
	for _, n := range []int{5000, 50_000} {
		for _, c := range []struct {
			name  string
			parse parser
			text  string
		}{
			{"turtle", turtle.Parse, "@prefix : <x:>. <#me> a :Person" + numbered(n, "; :knows [a :Person; :name 'n%[1]d'; :nick 'k%[2]d']\n") + "."},
			{"rdfxml", rdfxml.Parse, about(numbered(n, "<knows><Person><name>n%[1]d</name><nick>k%[2]d</nick></Person></knows>\n"))},
			{"jsonld", jsonld.Parse, `{"@context": {"@vocab": "http://a/"}, "knows": [` + numbered(n, `{"@type": "Person", "name": "n%[1]d", "nick": "k%[2]d"},`) + "{}]}"},
		} {
			b.Run(fmt.Sprintf("%s/%d", c.name, n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					mustParse(b, c.parse, c.text, "")
				}
			})
		}
	}
}
