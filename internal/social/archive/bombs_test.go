package archive_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// Where a zip's directory entry keeps two of its numbers.
const (
	unpackedSizeAt = 24
	headerOffsetAt = 42
)

// forged changes a number in the last entry of a zip's directory.
func forged(data []byte, field int, value uint32) []byte {
	data = slices.Clone(data)
	binary.LittleEndian.PutUint32(data[bytes.LastIndex(data, []byte("PK\x01\x02"))+field:], value)
	return data
}

func manyFiles(n int, pattern, content string) (files []string) {
	for i := range n {
		files = append(files, fmt.Sprintf(pattern, i), content)
	}
	return files
}

func TestBombsTakeLittleMemory(t *testing.T) {
	const memory = 6 << 20
	blank := strings.Repeat(" ", 16<<20)
	big, ana := zipped(t, friendsPath, blank), card("FN:Ana")
	for _, c := range []struct {
		name, want string
		data       []byte
	}{
		{"a large member", "at most 1 MiB", big},
		{"a size that is too small", "larger than the archive says", forged(big, unpackedSizeAt, 1<<20)},
		{"a size that is too large", "unexpected EOF", forged(zipped(t, friendsPath, friends), unpackedSizeAt, 1<<20)},
		{"members that add up", "at most 1 MiB", zipped(t, manyFiles(16, "%d.vcf", blank[:1<<19])...)},
		{"many wanted members", "more than 20", zipped(t, manyFiles(100, "%d.vcf", ana)...)},
		{"many short values", "more than 1000 lines", zipped(t, "a.vcf", strings.Repeat(ana, 20_000))},
		{"a long directory", "list of files", zipped(t, manyFiles(60_000, "%d/", "")...)},
		{"overlapping members", "overlaps", forged(zipped(t, "a.vcf", ana, "b.vcf", ana), headerOffsetAt, 0)},
		{"a zip under a wanted name", "within an archive", zipped(t, "a.vcf", string(big))},
		{"a gzip under a wanted name", "within an archive", zipped(t, "a.vcf", string(tarred(t, "b.vcf", ana)))},
		{"a large member of a tar", "at most 4 MiB", tarred(t, "padding", blank, "a.vcf", ana)},
		{"many members of a tar", "at most 4 MiB", tarred(t, manyFiles(9000, "%d", "")...)},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := parse(c.data)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !strings.Contains(fmt.Sprint(err), c.want) || used > memory {
			t.Errorf("%s: got %v after %d bytes, want %q", c.name, err, used, c.want)
		}
	}
}
