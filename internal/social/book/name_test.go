package book_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/trust"
)

func TestNames(t *testing.T) {
	for i, c := range [][2]string{
		{book.CleanName("\uFEFF Ana\r\n\u00a0Ruiz\x00"), "Ana Ruiz"},
		{book.CleanName("Zoe\u0308"), "Zoë"},
		{book.CleanName("a" + strings.Repeat("é", 100)), "a" + strings.Repeat("é", 59)},
		{book.GroupName(" CONTACTS "), "CONTACTS (label)"},
		{book.Label("* myContacts") + book.Label("My Contacts") + book.Label("\u00a0*\u00a0starred\x00"), ""},
		{book.Label("* Family"), "Family"},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %q, want %q", i, c[0], c[1])
		}
	}
}

func TestCleanNamesAreValidAndStayAsTheyAre(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := book.CleanName(rapid.String().Draw(t, "text") + string(rapid.SliceOf(rapid.Byte()).Draw(t, "bytes")))
		if again := book.CleanName(name); again != name {
			t.Fatalf("%q became %q", name, again)
		}
		if err := trust.ValidateName(name); name != "" && err != nil {
			t.Fatal(err)
		}
	})
}
