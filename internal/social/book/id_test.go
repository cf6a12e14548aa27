package book_test

import (
	"strings"
	"testing"

	"github.com/kith-trust/kith/internal/social/book"
)

func TestIDs(t *testing.T) {
	for i, c := range [][2]book.ID{
		{book.Mail(" MAILTO:Ana@Example.org "), "mailto:ana@example.org"},
		{book.Mail("Ana Ruiz <ana@example.org>"), "mailto:ana@example.org"},
		{book.Mail("ana@"), ""},
		{book.Mail("ask ana@home"), ""},
		{book.Mail("/o=Firm/cn=ana"), ""},
		{book.Phone("tel:+1-418-656-9254;ext=102"), "tel:+14186569254"},
		{book.Phone("(+49) 30 12345"), "tel:+493012345"},
		{book.Phone("\u202a+49 30 12345\u202c"), "tel:+493012345"},
		{book.Phone("030/12345"), "tel:03012345"},
		{book.Phone("112"), ""},
		{book.Phone("4.91511E+12"), ""},
		{book.Key("uid", " A1 "), "uid:A1"},
		{book.Key("uid", " "), ""},
		{book.Key("uid", "a\nb"), ""},
		{book.Key("uid", strings.Repeat("x", 513)), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %q, want %q", i, c[0], c[1])
		}
	}
}

func TestShareable(t *testing.T) {
	for id, want := range map[book.ID]bool{"mailto:a@x": true, "tel:12345": true, "uid:1": false, "acct:a@x": false} {
		if id.Shareable() != want {
			t.Errorf("%s: want %v", id, want)
		}
	}
}
