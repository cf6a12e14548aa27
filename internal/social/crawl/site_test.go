package crawl

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/kith-trust/kith/internal/fetch"
	"github.com/kith-trust/kith/internal/social/book"
)

const prefixes = `@prefix : <http://xmlns.com/foaf/0.1/> . @prefix rel: <http://purl.org/vocab/relationship/> .
@prefix t: <http://trust.mindswap.org/ont/trust.owl#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix s: <http://www.w3.org/2000/01/rdf-schema#> .
`

// pages are by path: a status, "-> " and where to go, or the text. Turtle gets its prefixes.
type pages map[string]string

// site is served on loopback, and its pages link only to sites that the test serves.
type site struct {
	url    string
	before func(*http.Request)
	pages  pages
	mu     sync.Mutex
	paths  []string
	times  []time.Time
}

func serve(t *testing.T, p pages) *site {
	s := &site{pages: p, before: func(*http.Request) {}}
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	s.url = server.URL
	return s
}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	s.paths, s.times = append(s.paths, r.URL.Path), append(s.times, time.Now())
	s.mu.Unlock()
	s.before(r)
	page, found := s.pages[r.URL.Path]
	status, err := strconv.Atoi(page)
	switch to, moved := strings.CutPrefix(page, "-> "); {
	case !found:
		http.NotFound(w, r)
	case moved:
		w.Header().Set("Location", to)
		w.WriteHeader(http.StatusFound)
	case err == nil:
		w.WriteHeader(status)
	case strings.HasPrefix(page, "<#") || strings.HasPrefix(page, "<>"):
		fmt.Fprint(w, prefixes+page)
	default:
		fmt.Fprint(w, page)
	}
}

func options() Options {
	return Options{
		Fetcher: fetch.New([]netip.Prefix{netip.MustParsePrefix("127.0.0.0/30")}),
		Depth:   9, MaxDocuments: 100, MaxBytes: 4096, MaxLinks: 100, Progress: func(Progress) {},
	}
}

// crawl starts at /a, and describes each person as place:name>contact.
func (s *site) crawl(t *testing.T, o Options) (people, skipped string) {
	t.Helper()
	b, err := Run(t.Context(), s.url+"/a", o)
	if err != nil {
		t.Fatal(err)
	}
	return describe(b), strings.ReplaceAll(fmt.Sprint(b.Skipped), s.url, "")
}

func describe(b *book.Book) string {
	var lines []string
	for i, person := range b.People {
		line := fmt.Sprintf("%d:%s", i, person.Name)
		for _, c := range person.Contacts {
			line += fmt.Sprintf(">%d", c.Person)
			for _, rating := range c.Ratings {
				line += "=" + rating.Value.String()
			}
		}
		for _, group := range person.Groups {
			line += fmt.Sprintf("+%s%v", group.Name, group.Members)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, " ")
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func expectWithin(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%s\nlacks %q", got, part)
		}
	}
}
