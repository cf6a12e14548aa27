package social

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/kith-trust/kith/internal/social/archive"
	"github.com/kith-trust/kith/internal/social/edgelist"
)

// How much of a file decides its kind.
const (
	maxHeadLines = 24
	maxLineBytes = 4096
)

var (
	skippedLine = regexp.MustCompile("^\\s*($|#|%|//|```)")
	// Only YAML and JSON open with one of these.
	networkOpening = regexp.MustCompile(`(?i)^\s*(\{|\[\s*($|[\[\]{"]|.*\]\s*$)|/\*|---(\s|$)|[-?]\s|["']?(people|groups)["']?\s*:)`)
	peopleKey      = regexp.MustCompile(`(?i)^(\s*\{\s*["']?|\s*["'])?(people|groups)["']?\s*:`)
	keyLine        = regexp.MustCompile(`^(\s*)(-\s+)?(\{\s*)?("[^"]*"|'[^']*'|[^\t,;|:"{]+) *:([\s\x{a0}\[{]|$)`)
)

// Read as edges, some of these would give a network of nonsense and no error.
var foreignKinds = []struct {
	opening *regexp.Regexp
	what    string
}{
	{regexp.MustCompile(`(?i)^BEGIN:VCALENDAR`), "a calendar"},
	{regexp.MustCompile(`^(@prefix\s|@base\s|(?i:prefix)\s+\S*:\s*<|BASE\s+<|(<\S*>|_:\S+)\s+<)`), "damaged RDF"},
	{regexp.MustCompile(`^<[?!a-zA-Z]`), "XML or HTML"},
	{regexp.MustCompile(`(?i)^(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{`), "a Graphviz file"},
	{regexp.MustCompile(`^(Creator\s+"|graph\s*\[)`), "GML"},
	{regexp.MustCompile(`(?i)^\*(vertices|network)\s`), "a Pajek file"},
}

// headLines returns the first lines that are neither empty nor comments.
func headLines(text []byte) []string {
	var head []string
	for line := range bytes.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line = line[:min(len(line), maxLineBytes)]; !skippedLine.Match(line) {
			head = append(head, string(line))
		}
		if len(head) == maxHeadLines {
			break
		}
	}
	return head
}

// describeForeign says what a file is, if it is plainly no kind that Kith reads.
func describeForeign(text []byte, head []string) (what string, foreign bool) {
	switch {
	case archive.Is(text[:min(len(text), archive.HeadBytes)]):
		return "an archive that was gzipped again (unpack it once)", true
	case bytes.HasPrefix(text, []byte("%PDF-")), isBinary(text):
		return "not text", true
	case bytes.HasPrefix(text, []byte("%%MatrixMarket")):
		return "a Matrix Market file (without its first line and its line of sizes, it is an edge list)", true
	case len(head) == 0:
		return "empty", true
	}
	opening := strings.TrimSpace(strings.Join(head, "\n"))
	for _, kind := range foreignKinds {
		if kind.opening.MatchString(opening) {
			return kind.what, true
		}
	}
	return "", false
}

// isBinary lets a stray control character pass, for a reader to name its line.
func isBinary(text []byte) bool {
	start, controls := text[:min(len(text), maxLineBytes)], 0
	for _, b := range start {
		if b < ' ' && b != '\t' && b != '\n' && b != '\r' {
			controls++
		}
	}
	return controls > 2+len(start)/50
}

// isNetworkFile goes by the shape of keys, so a mistyped one changes nothing.
// Only a header below can make "Exported: May" the title of an edge list.
func isNetworkFile(head []string) bool {
	if networkOpening.MatchString(head[0]) {
		return true
	}
	hasKey := false
	for _, line := range head {
		if parts := keyLine.FindStringSubmatch(line); parts != nil {
			if nested := parts[1] != "" || parts[2] != ""; nested {
				return true
			}
			// Further down, "ana ben 1 met: May" is an edge with a note.
			hasKey = hasKey || line == head[0] || !strings.Contains(parts[4], " ")
		} else if indented := strings.HasPrefix(line, " "); (!hasKey || !indented) && edgelist.IsHeader(line) {
			return false
		}
	}
	return hasKey
}
