package syntax

import "unicode"

// IsLetter reports whether c is an ASCII letter.
func IsLetter(c rune) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

// IsDigit reports whether c is an ASCII digit.
func IsDigit(c rune) bool { return '0' <= c && c <= '9' }

// nameStart is what, beyond ASCII, may begin a name in both XML and Turtle.
var nameStart = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0xC0, Hi: 0xD6, Stride: 1},
		{Lo: 0xD8, Hi: 0xF6, Stride: 1},
		{Lo: 0xF8, Hi: 0x2FF, Stride: 1},
		{Lo: 0x370, Hi: 0x37D, Stride: 1},
		{Lo: 0x37F, Hi: 0x1FFF, Stride: 1},
		{Lo: 0x200C, Hi: 0x200D, Stride: 1},
		{Lo: 0x2070, Hi: 0x218F, Stride: 1},
		{Lo: 0x2C00, Hi: 0x2FEF, Stride: 1},
		{Lo: 0x3001, Hi: 0xD7FF, Stride: 1},
		{Lo: 0xF900, Hi: 0xFDCF, Stride: 1},
		{Lo: 0xFDF0, Hi: 0xFFFD, Stride: 1},
	},
	R32: []unicode.Range32{{Lo: 0x10000, Hi: 0xEFFFF, Stride: 1}},
}

// StartsName reports whether c may begin a name.
func StartsName(c rune) bool { return IsLetter(c) || c == '_' || c > 0x7F && unicode.Is(nameStart, c) }

// InName reports whether c may continue a name. The dot is left to the caller.
func InName(c rune) bool {
	return StartsName(c) || IsDigit(c) || c == '-' || c == 0xB7 || 0x300 <= c && c <= 0x36F || c == 0x203F || c == 0x2040
}

// IsNCName reports whether name is an XML name without a colon.
func IsNCName(name string) bool {
	for i, c := range name {
		if !StartsName(c) && (i == 0 || !InName(c) && c != '.') {
			return false
		}
	}
	return name != ""
}
