package social_test

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kith-trust/kith/internal/social"
	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/edgelist"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
	"github.com/kith-trust/kith/trust/netfile"
)

func weight(tb testing.TB, text string) edgelist.Options {
	tb.Helper()
	w, err := edgelist.ParseWeight(text)
	if err != nil {
		tb.Fatal(err)
	}
	return edgelist.Options{Weight: w}
}

func exportOf(entries ...book.Entry) *book.Book {
	export := book.NewExport("f", "test")
	for _, entry := range entries {
		export.Add(entry)
	}
	return export.Book()
}

func mailed(name, address string) book.Entry {
	return book.Entry{Name: name, IDs: []book.ID{book.Mail(address)}}
}

// expect compares the network of a book with that of a network file.
func expect(t *testing.T, b *book.Book, options social.Options, file string) {
	t.Helper()
	want, _, err := netfile.Read("want", strings.NewReader(file), level.Directory{})
	if err != nil {
		t.Fatal(err)
	}
	source, err := social.FromBook(b, options)
	if err != nil {
		t.Fatal(err)
	}
	if got := source.Network(); !reflect.DeepEqual(got, want) {
		t.Errorf("%+v gave\n%+v, want\n%+v", options, got, want)
	}
}

func TestAPersonalExport(t *testing.T) {
	b := exportOf(book.Entry{Name: "Bo", Groups: []string{"Choir", "Contacts"}}, book.Entry{Name: "Al"}, book.Entry{Name: "Rex", Blocked: true})
	const block = "people: {me: {groups: {Choir: [Bo], Contacts (label): [Bo], contacts: [Al, Bo]}, block: [Rex]%s}}"
	expect(t, b, social.Options{Owner: "me"}, fmt.Sprintf(block, ""))
	expect(t, b, social.Options{Owner: "me", Level: "city"}, fmt.Sprintf(block, ", grants: [{group: contacts, value: 0.4}]"))
	expect(t, b, social.Options{Owner: "me", Edges: weight(t, "0.3")}, fmt.Sprintf(block, ", grants: [{group: contacts, value: 0.3}]"))
	drawn := weight(t, "0.2:0.8")
	expect(t, b, social.Options{Owner: "me", Edges: drawn},
		fmt.Sprintf(block, fmt.Sprintf(", grants: [{to: Al, value: %v}, {to: Bo, value: %v}]", drawn.Draw("me", "Al"), drawn.Draw("me", "Bo"))))

	for want, options := range map[string]social.Options{
		"--owner":          {},
		"for graphs":       {Owner: "me", Edges: edgelist.Options{Undirected: true}},
		"give one of them": {Owner: "me", Level: "city", Edges: drawn},
		`nearest: "city"`:  {Owner: "me", Level: "citty"},
		"with a space":     {Owner: "me "},
	} {
		if _, err := social.FromBook(b, options); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func graph() *book.Book {
	return &book.Book{
		People: []book.Person{
			{Name: "Al", Contacts: []book.Contact{
				{Person: 1, Ratings: []book.Rating{{Value: 300_000, Topic: "Cars"}, {Value: 500_000, Topic: "cars"}, {Value: 0}}},
				{Person: 2},
			}},
			{Name: "Bo", IDs: []book.ID{book.Mail("bo@example.org")}},
			{Name: "Cy", Contacts: []book.Contact{{Person: 0, Blocked: true}}},
			{Name: "Di"},
		},
		Groups: []book.Group{{Name: "contacts", Members: []int{3}}, {Name: "Choir", Members: []int{1}}, {Name: "Choir", Members: []int{2}}},
	}
}

func TestAGraph(t *testing.T) {
	const network = `
groups: {contacts (label): [Di], Choir: [Bo], Choir (2): [Cy]}
people:
  Al: {groups: {contacts: [Bo, Cy]}, grants: [%s]}
  Bo: {%s}
  Cy: {block: [Al]}
  Di: {}`
	grant := func(to, value, category string) string {
		return fmt.Sprintf("{to: %s, value: %s, categories: [%s], transitive: true},", to, value, category)
	}
	rated := func(to, value string) string { return grant(to, value, "cars") + grant(to, "0", "general") }
	expect(t, graph(), social.Options{}, fmt.Sprintf(network, rated("Bo", "0.5"), ""))
	expect(t, graph(), social.Options{Level: "exact"}, fmt.Sprintf(network, rated("Bo", "1")+grant("Cy", "1", "general"), ""))
	expect(t, graph(), social.Options{Edges: edgelist.Options{Undirected: true}},
		fmt.Sprintf(network, rated("Bo", "0.5"), "groups: {contacts: [Al]}, grants: ["+rated("Al", "0.5")+"]"))
}

func TestWhoTheOwnerIs(t *testing.T) {
	for _, c := range []struct {
		options      social.Options
		owner, names string
	}{
		{social.Options{Owner: "Cy"}, "Cy", "Al Bo Cy Di"},
		{social.Options{Owner: "Bo@example.org"}, "Bo", "Al Bo Cy Di"},
		{social.Options{Owner: "bo@example.org", NameOwner: true}, "bo@example.org", "Al Cy Di bo@example.org"},
		{social.Options{Owner: "me"}, "me", "Bo Cy Di me"},
	} {
		source, err := social.FromBook(graph(), c.options)
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for name := range source.People {
			names = append(names, name)
		}
		if source.Owner != c.owner || strings.Join(names, " ") != c.names || (len(source.Warnings) == 1) != (c.owner == "me") {
			t.Errorf("%+v gave %q of %q, %v", c.options, source.Owner, names, source.Warnings)
		}
	}
	b := graph()
	b.Subject, b.People[3].Name = book.Nobody, "Bo"
	for owner, want := range map[string]string{"me": `unknown owner "me"`, "Bo": "any of 2 people"} {
		if _, err := social.FromBook(b, social.Options{Owner: owner}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNamesakesAreToldApart(t *testing.T) {
	b := exportOf(mailed("Ana", "z@example.org"), book.Entry{Name: "Ana"}, mailed("Ana", "a@example.org"), book.Entry{Name: "Ana (1)"}, book.Entry{Name: "me"})
	expect(t, b, social.Options{Owner: "me"}, "people: {me: {groups: {contacts: [Ana (1), Ana (2), Ana (a@example.org), Ana (z@example.org), me (1)]}}}")
}

func TestNobodyMergesAndOrderChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOf(rapid.SampledFrom([]string{"me", "Ana", "ana", "Ana (1)", "Ana (0@x.org)", strings.Repeat("é", 200)})).Draw(t, "names")
		var entries []book.Entry
		for i, name := range names {
			id := rapid.SampledFrom([]book.ID{book.Mail(fmt.Sprint(i, "@x.org")), book.Key("uid", fmt.Sprint(i)), book.Key("url", fmt.Sprint(strings.Repeat("u", 300), i))})
			entries = append(entries, book.Entry{Name: name, IDs: []book.ID{id.Draw(t, "id")}, Groups: []string{fmt.Sprint("g", i)}})
		}
		var networks []trust.Network
		for _, order := range [][]book.Entry{entries, rapid.Permutation(entries).Draw(t, "order")} {
			source, err := social.FromBook(exportOf(order...), social.Options{Owner: "me"})
			if err != nil {
				t.Fatal(err)
			}
			networks = append(networks, source.Network())
		}
		contacts := networks[0].People["me"].Groups[book.Everyone]
		if len(slices.Compact(slices.Clone(contacts))) != len(names) || slices.Contains(contacts, "me") || !reflect.DeepEqual(networks[0], networks[1]) {
			t.Fatalf("got %+v", networks)
		}
	})
}

func TestManyWarningsOfAKindAreSummedUp(t *testing.T) {
	export := book.NewExport("f", "test")
	for line := range 12 {
		export.Skip(line+1, "skipped %q at %d", strings.Repeat("x", line), line)
	}
	export.Skip(20, "cut short")
	source, err := social.FromBook(export.Book(), social.Options{Owner: "me"})
	if err != nil {
		t.Fatal(err)
	}
	if got := errors.Join(source.Warnings[4:]...).Error(); got != "f:5: skipped \"xxxx\" at 4\nf:20: cut short\nf: 7 more like this: skipped … at …" {
		t.Errorf("got %s", got)
	}
}

// readsBack checks that a network survives being written.
func readsBack(tb testing.TB, source *social.Source) {
	tb.Helper()
	var first, second bytes.Buffer
	if err := netfile.WriteYAML(&first, source.Network()); err != nil {
		tb.Fatal(err)
	}
	again, err := social.Convert("output", bytes.NewReader(first.Bytes()), social.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	if err := netfile.WriteYAML(&second, again.Network()); err != nil || first.String() != second.String() {
		tb.Errorf("the output reads back as another network: %v", err)
	}
}
