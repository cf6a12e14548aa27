package circles_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/circles"
)

const sample = "circle0\t71\t215\ncircle1\t215\ncircle2\n"

func TestIs(t *testing.T) {
	for text, want := range map[string]bool{
		sample:                            true,
		"circle0\t5.0\t6.0\t7.0":          true,
		"circle0 5":                       true,
		"My circles\n" + sample:           true,
		"circle0 1 2 3\ncircle0 1 2 3":    true,
		"circle0 1 1\ncircle0 2 1":        false,
		"circle0 circle1\ncircle1 7":      false,
		"circle0 7 0.5":                   false,
		"1 2\n2 3\ncircle0 3":             false,
		"source,target\ncircle0,1\nana,2": false,
		"":                                false,
	} {
		if circles.Is([]byte(text)) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestEveryWayOfSavingReadsAlike(t *testing.T) {
	want := []book.Group{{Name: "circle0", Members: []int{1, 2}}, {Name: "circle1", Members: []int{2}}, {Name: "circle2"}}
	for _, change := range [][]string{{"\t", "\t"}, {"\t", ", "}, {"\t", ";"}, {"\n", "\r"}, {"\n", "\t\r\n\r\n"}, {"circle0", "# mine\ncircle0"}} {
		b, err := circles.Parse("f", []byte(strings.ReplaceAll(sample, change[0], change[1])))
		if err != nil || !b.Personal || len(b.People) != 3 || b.People[2].Name != "215" || !reflect.DeepEqual(b.People[0].Groups, want) {
			t.Errorf("%q gave %+v, %v", change, b, err)
		}
	}
}

func TestRefusalsNameTheLine(t *testing.T) {
	for row, want := range map[string]string{"circle3 1.5": `f:4: a person is a number here, and "1.5"`, "circle3\t3,989": `f:4: a person is a number here, and "3,989"`, "3 4": "f:4: a row starts with a circle"} {
		if _, err := circles.Parse("f", []byte(strings.ReplaceAll(sample, "\n", "\r\n")+row)); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := circles.NewEgos().Add("0.edges", []byte("1 2\n3")); !strings.HasPrefix(fmt.Sprint(err), "0.edges:2: an edge is two") {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte("1 2\r\n2 0\r"))
	f.Fuzz(func(t *testing.T, text []byte) {
		egos := circles.NewEgos()
		for _, name := range []string{"0.circles", "1.edges", "2.feat"} {
			_ = egos.Add(name, text) // what was read before a fault must be sound too
		}
		books := []*book.Book{egos.Book()}
		if b, err := circles.Parse("f", text); err == nil {
			books = append(books, b)
		}
		for _, b := range books {
			for _, person := range b.People {
				for _, group := range person.Groups {
					for _, member := range group.Members {
						if !slices.ContainsFunc(person.Contacts, func(c book.Contact) bool { return c.Person == member }) {
							t.Fatalf("%s has a member who is no contact", group.Name)
						}
					}
				}
			}
		}
	})
}

func TestTooManyCirclesAreRefused(t *testing.T) {
	var text strings.Builder
	for i := range 20_001 {
		fmt.Fprintf(&text, "circle%d\t7\n", i)
	}
	if _, err := circles.Parse("f", []byte(text.String())); err == nil || !strings.Contains(err.Error(), "20000 groups") {
		t.Errorf("got %v", err)
	}
}
