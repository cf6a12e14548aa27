package jsonld

import "iter"

// tokens yields the offset and depth of each string, each opening bracket and
// whatever else follows a comma: about one for each key and value.
// It builds nothing and does not mind damage.
func tokens(text []byte) iter.Seq2[int, int] {
	return func(yield func(offset, depth int) bool) {
		depth, afterComma := 0, false
		for i := 0; i < len(text); i++ {
			c, start := text[i], i
			switch c {
			case ' ', '\t', '\r', '\n':
				continue
			case '{', '[':
				depth++
			case '}', ']':
				depth--
			case '"':
				i = closingQuote(text, i+1)
			}
			if (afterComma || c == '"' || c == '{' || c == '[') && !yield(start, depth) {
				return
			}
			afterComma = c == ','
		}
	}
}

func closingQuote(text []byte, i int) int {
	for ; i < len(text) && text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}
