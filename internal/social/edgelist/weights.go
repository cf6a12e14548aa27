package edgelist

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/level"
)

const maxRememberedWeights = 4096

var (
	numberPattern    = regexp.MustCompile(`^[+-]?(\d{1,40}([.,]\d{0,400})?|[.,]\d{1,400})([eE][+-]?\d{1,3})?$`)
	thousandsPattern = regexp.MustCompile(`^\+?[1-9]\d{0,2},\d{3}$`)
	networkXWeight   = regexp.MustCompile(`['"]weight['"]: *(?:np\.\w+\()?([^,)}]+)`)
)

func isNumber(field string) bool { return numberPattern.MatchString(field) }

func isDigits(field string) bool {
	return field != "" && !strings.ContainsFunc(field, func(r rune) bool { return r < '0' || r > '9' })
}

// Weigher turns the text of weights into values, without floats.
type Weigher struct {
	scale *big.Rat
	// signOnly is set where the weights are replaced, so that their size is free.
	signOnly bool
	known    map[string]level.Value
	// excess is the first weight past the scale. Reading goes on to find the
	// largest, so that the advice fits the whole file.
	excess     string
	excessLine int
	largest    *big.Rat
}

// NewWeigher follows the Scale and the Weight of the options.
func NewWeigher(options Options) (*Weigher, error) {
	if options.Scale < 0 || math.IsNaN(options.Scale) || math.IsInf(options.Scale, 0) {
		return nil, fmt.Errorf("--scale takes a number above 0, not %v", options.Scale)
	}
	w := &Weigher{scale: big.NewRat(1, 1), signOnly: options.Weight.given, known: map[string]level.Value{}}
	if options.Scale > 0 {
		w.scale.SetString(strconv.FormatFloat(options.Scale, 'g', -1, 64))
	}
	return w, nil
}

// Value reads the weight at a line. One past the scale is left for [Weigher.Excess].
func (w *Weigher) Value(text string, line int) (level.Value, error) {
	if value, ok := w.known[text]; ok {
		return value, nil
	}
	if places, ok := strings.CutPrefix(text, "0."); ok && isDigits(places) && w.unscaled() {
		millionths, err := strconv.Atoi((places + "00000")[:6])
		return level.Value(millionths), err
	}
	value, err := w.divide(text, line)
	if err == nil && len(w.known) < maxRememberedWeights {
		w.known[text] = value
	}
	return value, err
}

func (w *Weigher) unscaled() bool {
	return !w.signOnly && w.scale.IsInt() && w.scale.Num().IsInt64() && w.scale.Num().Int64() == 1
}

func (w *Weigher) divide(text string, line int) (level.Value, error) {
	exact := new(big.Rat)
	decimal := strings.Replace(strings.Replace(text, "−", "-", 1), ",", ".", 1)
	if !isNumber(decimal) {
		return 0, fmt.Errorf("the weight %.60q is not a number", text)
	}
	exact.SetString(decimal)
	switch {
	case exact.Sign() <= 0:
		return 0, nil
	case w.signOnly:
		return level.One, nil
	case thousandsPattern.MatchString(text) && w.scale.Cmp(big.NewRat(1000, 1)) >= 0:
		return 0, fmt.Errorf("the weight %s may be %s or %s: write one of those", text, decimal, strings.Replace(text, ",", "", 1))
	case exact.Cmp(w.scale) > 0:
		if w.largest == nil {
			w.excess, w.excessLine, w.largest = text, line, exact
		} else if exact.Cmp(w.largest) > 0 {
			w.largest = exact
		}
		return level.One, nil
	}
	exact.Quo(exact, w.scale)
	millionths := new(big.Int).Mul(exact.Num(), big.NewInt(int64(level.One)))
	return level.Value(millionths.Quo(millionths, exact.Denom()).Int64()), nil
}

// Excess reports the first weight that was past the scale, if any.
func (w *Weigher) Excess(file string) error {
	if w.largest == nil {
		return nil
	}
	fitting := new(big.Int).Quo(w.largest.Num(), w.largest.Denom())
	if !w.largest.IsInt() {
		fitting.Add(fitting, big.NewInt(1))
	}
	scale, _ := w.scale.Float64()
	return textfile.Errorf(file, w.excessLine, "the weight %.60s is above %v: --scale %.60s fits every weight in the file, and --weight V replaces them", w.excess, scale, fitting.String())
}

// attributeWeight returns the weight in NetworkX's {'weight': 0.5}. Other
// attributes alone come back as they are, to be refused: one may be the weight.
func attributeWeight(attributes string) string {
	if parts := networkXWeight.FindStringSubmatch(attributes); parts != nil {
		return strings.TrimSpace(parts[1])
	}
	if attributes == "{}" {
		return ""
	}
	return attributes
}
