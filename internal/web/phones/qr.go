package phones

import (
	"fmt"
	"image/color"
	"strings"

	"github.com/boombuler/barcode/qr"
)

// quietZone is the margin that a scanner needs, in modules.
const quietZone = 4

// code is a QR code as an SVG path, in a square of Size modules.
type code struct {
	Size int
	Path string
}

// qrCode returns nil for a text that no code holds.
func qrCode(text string) *code {
	modules, err := qr.Encode(text, qr.M, qr.Unicode)
	if err != nil {
		return nil
	}
	var path strings.Builder
	size := modules.Bounds().Dx()
	for y := range size {
		for x := range size {
			if modules.At(x, y) == color.Black {
				fmt.Fprintf(&path, "M%d %dh1v1h-1z", x+quietZone, y+quietZone)
			}
		}
	}
	return &code{size + 2*quietZone, path.String()}
}
