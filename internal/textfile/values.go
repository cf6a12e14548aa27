package textfile

// longValue is the length from which a value is not counted. The size of a file
// bounds how many of those it has, and the lines of a photo are among them.
const longValue = 64

// CountValues estimates, without parsing, how many short values a text holds:
// what stands between line ends and separators, and each number after a space.
// A reader's memory grows with these far more than with the bytes.
func CountValues(text []byte) int {
	values, start := 0, 0
	for i, b := range text {
		switch {
		case b == '\n', b == '\r', b == '\t', b == ',', b == ';', b == '|', b == '{':
		case b == ':' && i > 0 && text[i-1] == ':':
		case b == ' ' && i+1 < len(text) && text[i+1] >= '0' && text[i+1] <= '9':
		default:
			continue
		}
		if length := i - start; length > 0 && length < longValue {
			values++
		}
		start = i + 1
	}
	return values
}

// CheckValues refuses a count from [CountValues] that is past a limit.
func CheckValues(name string, values, limit int) error {
	if values > limit {
		return Errorf(name, 0, "%w: it has more than %d lines and fields; export fewer contacts at a time", ErrTooLarge, limit)
	}
	return nil
}
