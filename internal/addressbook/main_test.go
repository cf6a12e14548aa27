package addressbook_test

import (
	"flag"
	"log"
	"testing"
)

// TestMain fixes the seed of property tests. -rapid.seed=0 draws a fresh one.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}
