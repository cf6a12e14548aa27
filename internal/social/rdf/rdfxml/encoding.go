package rdfxml

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/kith-trust/kith/internal/textfile"
)

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)`)

// decode returns text as UTF-8. Text that is valid UTF-8 is taken as such
// whatever it declares: editors convert a file and leave its declaration, and
// text in an older encoding is hardly ever valid by chance.
func (r *reader) decode(text []byte) []byte {
	label := "utf-8"
	if match := declaredEncoding.FindSubmatch(text[:min(len(text), 1024)]); match != nil {
		label = strings.ToLower(string(match[1]))
	}
	sevenBit := label == "iso-2022-jp"
	if utf8.Valid(text) && !sevenBit {
		return text
	}
	if strings.HasPrefix(label, "utf") {
		if r.lenient {
			r.note(0, "this is not UTF-8, so it was read as Windows-1252")
			text, _ = textfile.Legacy(text)
		}
		return text
	}
	encoding, err := htmlindex.Get(label)
	if err == nil {
		text, err = encoding.NewDecoder().Bytes(text)
	}
	if err != nil {
		r.fail(1, "cannot read the encoding %.40q: save the file as UTF-8", label)
	}
	return text
}
