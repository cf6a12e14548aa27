package textfile

import (
	"strings"
	"testing"
)

func TestCountValues(t *testing.T) {
	for text, want := range map[string]int{
		"Ana Lima,,,,a@example.org\r\n":                  2,
		"Choir ::: Work\n":                               2,
		"circle0 1 2\n":                                  3,
		"PHOTO:\r\n " + strings.Repeat("A", 74) + "\r\n": 1,
	} {
		if got := CountValues([]byte(text)); got != want {
			t.Errorf("%q has %d values, want %d", text, got, want)
		}
	}
}
