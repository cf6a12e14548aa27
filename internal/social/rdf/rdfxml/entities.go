package rdfxml

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"regexp"
	"strings"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
	"github.com/kith-trust/kith/internal/textfile"
)

// maxEntity is the most bytes that a document's entities may stand for, each
// counted once. Their uses count towards the limit on text in package rdf.
const maxEntity = 64 << 10

var (
	internalEntity = regexp.MustCompile(`<!ENTITY\s+([^\s%"']+)\s+("[^"]*"|'[^']*')\s*>`)
	errEntities    = fmt.Errorf("%w: the entities expand to more than %d KiB", textfile.ErrTooLarge, maxEntity>>10)
)

// entities expands the internal entities of a DTD. Any other kind stays
// undeclared, so that its use is an error.
type entities struct {
	declared, expanded map[string]string
	size               int
}

// declareEntities charges for every use in advance, because the decoder
// expands them with no limit of its own.
func (r *reader) declareEntities(doctype xml.Directive, line int) {
	e := entities{declared: map[string]string{}, expanded: map[string]string{}}
	var names []string
	for _, match := range internalEntity.FindAllSubmatch(doctype, -1) {
		name := string(match[1])
		if _, repeated := e.declared[name]; !repeated {
			e.declared[name] = string(match[2][1 : len(match[2])-1])
			names = append(names, name)
		}
	}
	for _, name := range names {
		if _, err := e.expand(name, 0); err != nil {
			r.fail(line, "%w", err)
			return
		}
	}
	for use := range bytes.SplitSeq(r.text[r.decoder.InputOffset():], []byte("&")) {
		name, _, _ := bytes.Cut(use, []byte(";"))
		if !r.out.Spend(len(e.expanded[string(name)])) {
			r.fail(line, "%w", r.out.Err)
			return
		}
	}
	r.decoder.Entity = e.expanded
}

func (e *entities) expand(name string, depth int) (string, error) {
	if text, done := e.expanded[name]; done {
		return text, nil
	}
	rest, declared := e.declared[name]
	switch {
	case !declared:
		return builtIn(name)
	case depth > rdf.MaxDepth:
		return "", fmt.Errorf("the entity %.40q refers to itself, or is %w", name, syntax.ErrTooDeep)
	case strings.Contains(rest, "<"):
		return "", fmt.Errorf("the entity %.40q holds markup: only text is supported", name)
	}
	var text strings.Builder
	for rest != "" {
		part, use, found := strings.Cut(rest, "&")
		if rest = ""; found {
			use, rest, _ = strings.Cut(use, ";")
			inner, err := e.expand(use, depth+1)
			if err != nil {
				return "", err
			}
			part += inner
		}
		if e.size += len(part); e.size > maxEntity {
			return "", errEntities
		}
		text.WriteString(part)
	}
	e.expanded[name] = text.String()
	return text.String(), nil
}

// builtIn expands a character reference or one of XML's own five entities.
func builtIn(name string) (string, error) {
	token, err := xml.NewDecoder(strings.NewReader("&" + name + ";")).RawToken()
	text, ok := token.(xml.CharData)
	if err != nil || !ok {
		return "", fmt.Errorf("the entity %.40q is not declared in the file itself", name)
	}
	return string(text), nil
}
