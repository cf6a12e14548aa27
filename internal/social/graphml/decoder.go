package graphml

import (
	"bytes"
	"encoding/xml"
	"io"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/kith-trust/kith/internal/textfile"
)

// maxAttributes bounds a tag, which the decoder holds whole.
const maxAttributes = 10_000

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)`)

func (p *parser) open(text []byte) error {
	line := 1
	for part := range bytes.SplitSeq(text, []byte("<")) {
		if bytes.Count(part, []byte("=")) > maxAttributes {
			return textfile.Errorf(p.file, line, "an element has more than %d attributes or equals signs", maxAttributes)
		}
		line += bytes.Count(part, []byte("\n"))
	}
	p.decoder = xml.NewDecoder(bytes.NewReader(p.asUTF8(text)))
	p.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return nil
}

// asUTF8 trusts the bytes over the declaration, which editors leave as it was.
func (p *parser) asUTF8(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	if declared := declaredEncoding.FindSubmatch(text); declared != nil && !bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
		if encoding, err := htmlindex.Get(string(declared[1])); err == nil {
			if decoded, err := encoding.NewDecoder().Bytes(text); err == nil {
				return decoded
			}
		}
	}
	p.note(0, "is not UTF-8, so it was read as Windows-1252")
	text, _ = textfile.Legacy(text)
	return text
}
