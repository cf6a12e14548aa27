package facebook

// maxDepth is far above the three levels of a list of friends.
const maxDepth = 32

// ignored takes any JSON value, and keeps nothing.
type ignored struct{}

func (*ignored) UnmarshalJSON([]byte) error { return nil }

// tooDeep returns the offset of the first bracket past maxDepth, or -1.
func tooDeep(text []byte) int {
	depth, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '[', c == '{':
			if depth++; depth > maxDepth {
				return i
			}
		case c == ']', c == '}':
			depth--
		}
	}
	return -1
}
