package crawl

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestDepthAndLoops(t *testing.T) {
	ring := pages{
		"/a": `<#me> :name "A"; rel:friendOf <b#me>; t:trust8 <b#me>. <b#me> :nick "b".`,
		"/b": `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://xmlns.com/foaf/0.1/" xmlns:s="http://www.w3.org/2000/01/rdf-schema#">
			<Person rdf:ID="me"><name>B</name><knows rdf:resource="a#me"/><knows><Person><nick>c</nick><s:seeAlso rdf:resource="c"/></Person></knows></Person></rdf:RDF>`,
		"/c": `{"@context": {"@vocab": "http://xmlns.com/foaf/0.1/"}, "@id": "#me", "name": "C", "knows": {"@id": "b#me"}}`,
	}
	const first = "0:A>1=0.8+friends[1] "
	for depth, want := range []string{"1:b", "1:B>0>2 2:c", "1:B>0>2 2:C>1", "1:B>0>2 2:C>1"} {
		s, o := serve(t, ring), options()
		o.Depth = depth
		people, skipped := s.crawl(t, o)
		expect(t, people+skipped, first+want+"[]")
		expect(t, fmt.Sprint(s.paths), fmt.Sprint([]string{"/robots.txt", "/a", "/b", "/c"}[:2+min(depth, 2)]))
	}
}

func TestBadDocumentsAreSurvived(t *testing.T) {
	people, skipped := serve(t, pages{
		"/a":    `<#me> :name "A"; :knows [:nick "x"; s:seeAlso <dead>, <html>, <cut>, <loop>], [:nick "y"; s:seeAlso <big>, <crowd>, <down>, <file:///a>], <ok#me>.`,
		"/html": "Hello", "/cut": `<#me> :name "`, "/loop": "-> /loop", "/big": strings.Repeat(" ", 5000), "/down": "500",
		"/crowd": `<#x> :knows <#y>. <#y> :knows <#x>.`, "/ok": `<#me> a :Person; :name "OK".`,
	}).crawl(t, options())
	expect(t, people, "0:A>2>3>1 1:OK 2:x 3:y")
	expectWithin(t, skipped, "/dead: the link is dead", "/html: is not RDF", "/cut:4", "/loop: the host redirects more", "/big: the file is larger", "/crowd: the document is about no one", "status 500")
}

func TestWhoIsWho(t *testing.T) {
	const (
		bob   = `<#me> :name "Bob"; :mbox <mailto:bob@x.test>; :knows [:nick "pal"].`
		both  = `<#me> :name "A"; :knows <m#me>, <b#me>, [:nick "carl"; :mbox <mailto:carl@x.test>].`
		apart = "0:A>1>2>3 1:M>4 2:Bob>5 3:carl 4:crony 5:pal"
		crony = `; :name "M"; :knows [:nick "crony"].`
	)
	for name, c := range map[string]struct{ a, m, want string }{
		"claims a mailbox":        {both, `<#me> :mbox <mailto:bob@x.test>, <mailto:carl@x.test>` + crony, apart},
		"speaks for another":      {both, `<> :primaryTopic <#me>. <b#me> :name "Fool"; t:trust10 <#me>. <a#me> :knows <z#me>. <#me> a :Person` + crony, apart},
		"claims to be the same":   {both, `<#me> owl:sameAs <b#me>` + crony, "0:A>1>2>3 1:M>4>5 2:Bob>5 3:carl 4:crony 5:pal"},
		"claims the IRI":          {both, `<> :primaryTopic <b#me>. <b#me> a :Person` + crony, "0:A>2>1>3 1:Bob>4 2:m 3:carl 4:pal"},
		"redirects to another":    {both, `-> /b`, "0:A>1>2 1:Bob>3 2:carl 3:pal"},
		"joins two in a contact":  {both, `<#me> :name "M"; :knows [owl:sameAs <b#me>; :mbox <mailto:carl@x.test>].`, "0:A>1>2>3 1:M>2 2:Bob>4 3:carl 4:pal"},
		"joins two strangers":     {`<#me> :name "A"; :knows <m#me>, "c@x.test", "d@x.test".`, `<#me> :name "M"; :knows [:mbox "c@x.test", "d@x.test"].`, "0:A>1>2>3 1:M>2 2:c@x.test 3:d@x.test"},
		"a link to someone else":  {`<#me> :name "A"; :knows [:mbox "c@x.test"; s:seeAlso <b>].`, "", "0:A>1 1:c@x.test"},
		"another in the document": {`<#me> :name "A"; :knows <b#wife>. <b#wife> :nick "w".`, "", "0:A>1 1:w"},
		"a local IRI":             {`<#me> :name "A"; :knows <#bob>. <#bob> s:seeAlso <b>.`, "", "0:A>1 1:Bob>2 2:pal"},
		"an own second document":  {`<#me> a :Person; :name "A"; s:seeAlso <m>, <b>.`, `<> :maker <a#me>. <a#me> :knows <b#me>.`, "0:A>1 1:Bob>2 2:pal"},
		"a friend in one's own seeAlso": {
			`<#me> :name "A"; :knows <m#me>; s:seeAlso <m>.`, `<#me> owl:sameAs <a#me>` + crony, "0:A>1 1:M>2 2:crony",
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := serve(t, pages{"/a": c.a, "/b": bob, "/m": c.m})
			people, _ := s.crawl(t, options())
			expect(t, strings.ReplaceAll(people, s.url+"/m#me", "m"), c.want)
			if slices.Contains(s.paths, "/z") {
				t.Error("followed what a document says of another's contacts")
			}
		})
	}
}

func TestTwoDocumentsThatAgreeAreOnePerson(t *testing.T) {
	people, _ := serve(t, pages{
		"/a":    `<#me> :name "A"; :knows <b#me>; s:seeAlso <more>.`,
		"/more": `<> :maker <a#me>. <a#me> :knows [:nick "c"].`,
		"/b":    `<#me> :name "B"; :knows [:nick "a"; s:seeAlso <more>].`,
	}).crawl(t, options())
	expect(t, people, "0:A>1>2 1:B>0 2:c")
}

func TestLimits(t *testing.T) {
	s, o := serve(t, pages{
		"/a": `<#me> :name "A"; :knows <b#me>, <c#me>.`,
		"/b": `<#me> :name "B"; :knows [s:seeAlso <1>], [s:seeAlso <2>], [s:seeAlso <3>].`,
		"/c": `<#me> :name "C"; :knows <d#me>.`, "/d": `<#me> a :Person; :name "D".`,
	}), options()
	o.MaxDocuments, o.MaxLinks = 5, 2
	people, skipped := s.crawl(t, o)
	expect(t, people, "0:A>1>2 1:B>4>5 2:C>3 3:D 4:unnamed 5:unnamed")
	expectWithin(t, skipped, "kept the first 2 of 3", "--max-documents, 5")
	expect(t, fmt.Sprint(slices.Sorted(slices.Values(s.paths))), "[/1 /a /b /c /d /robots.txt]")
}

func TestTheOrderOfAnswersDoesNotMatter(t *testing.T) {
	random, p := rand.New(rand.NewPCG(1, 2)), pages{"/a": `<#me> :knows <0#me>, <1#me>, <2#me>.`}
	for i := range 20 {
		p[fmt.Sprint("/moved", i)] = fmt.Sprint("-> /", i)
		p[fmt.Sprint("/", i)] = fmt.Sprintf(`<#me> :name "p%d"; :knows <%d#me>, <moved%d#me>, [:nick "by%[1]d"; :mbox "%[4]d@x.test"].`, i, random.IntN(24), random.IntN(24), random.IntN(4))
	}
	s, o := serve(t, p), options()
	s.before = func(*http.Request) { time.Sleep(rand.N(time.Millisecond)) }
	o.MaxDocuments = 18
	people, skipped := s.crawl(t, o)
	for range 8 {
		again, skippedAgain := s.crawl(t, o)
		expect(t, again+skippedAgain, people+skipped)
	}
}
