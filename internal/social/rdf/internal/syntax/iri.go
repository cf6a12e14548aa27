package syntax

import (
	"bytes"
	"strings"
)

// Resolve resolves ref as RFC 3986 section 5.2 does. Unlike net/url it escapes
// nothing, since IRIs are compared as text. With no base, ref stays as it is.
func (b *Builder) Resolve(base, ref string) string {
	if base == "" || schemeLength(ref) > 0 {
		return ref
	}
	if !b.Spend(len(base)) {
		return ref
	}
	base, _, _ = strings.Cut(base, "#")
	if ref == "" || ref[0] == '#' {
		return base + ref
	}
	base, _, _ = strings.Cut(base, "?")
	scheme := base[:schemeLength(base)]
	authority, basePath := cutAuthority(base[len(scheme):])
	path, tail := ref, ""
	if i := strings.IndexAny(ref, "?#"); i >= 0 {
		path, tail = ref[:i], ref[i:]
	}
	switch {
	case path == "":
		return base + tail
	case strings.HasPrefix(path, "//"):
		authority, path = cutAuthority(path)
	case path[0] == '/':
	case authority != "" && basePath == "":
		path = "/" + path
	default:
		path = basePath[:strings.LastIndexByte(basePath, '/')+1] + path
	}
	return scheme + authority + removeDots(path) + tail
}

// schemeLength includes the colon, and is 0 for a relative reference.
func schemeLength(iri string) int {
	for i, c := range iri {
		switch {
		case IsLetter(c), i > 0 && (IsDigit(c) || c == '+' || c == '-' || c == '.'):
		case c == ':' && i > 0:
			return i + 1
		default:
			return 0
		}
	}
	return 0
}

func cutAuthority(s string) (authority, path string) {
	if !strings.HasPrefix(s, "//") {
		return "", s
	}
	if i := strings.IndexByte(s[2:], '/'); i >= 0 {
		return s[:i+2], s[i+2:]
	}
	return s, ""
}

func removeDots(path string) string {
	out := make([]byte, 0, len(path))
	for path != "" {
		end := len(path)
		if i := strings.IndexByte(path[1:], '/'); i >= 0 {
			end = i + 1
		}
		segment := path[:end]
		path = path[end:]
		switch segment {
		case ".", "..":
			path = strings.TrimPrefix(path, "/")
		case "/..":
			out = out[:max(0, bytes.LastIndexByte(out, '/'))]
			fallthrough
		case "/.":
			if path == "" {
				path = "/"
			}
		default:
			out = append(out, segment...)
		}
	}
	return string(out)
}

// BarredFromIRI reports whether no IRI may hold c.
func BarredFromIRI(c rune) bool { return c <= ' ' || strings.ContainsRune("<>\"{}|^`\\", c) }
