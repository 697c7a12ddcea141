// Package number reads numbers the ways that engineers and datasheets write them,
// and has two small helpers for making them.
package number

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Int reads 60, 0x3C or 3Ch. A leading zero does not mean octal.
func Int(text string) (int, error) { return parse(text, 10) }

// Hex is Int for places where a bare number is hexadecimal.
func Hex(text string) (int, error) { return parse(text, 16) }

func parse(text string, base int) (int, error) {
	digits, sign := strings.ToLower(strings.TrimSpace(text)), 1
	if rest, ok := strings.CutPrefix(digits, "-"); ok {
		digits, sign = rest, -1
	} else {
		digits = strings.TrimPrefix(digits, "+")
	}
	if rest, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = rest, 16
	} else if rest, ok := strings.CutSuffix(digits, "h"); ok {
		digits, base = rest, 16
	}
	n, err := strconv.ParseUint(digits, base, 31)
	if err != nil {
		return 0, fmt.Errorf("%q is not a whole number such as 60, 0x3C or 3Ch", text)
	}
	return sign * int(n), nil
}

// Float reads a finite decimal number, or anything that Int reads.
func Float(text string) (float64, error) {
	if n, err := Int(text); err == nil {
		return float64(n), nil
	}
	f, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(f) || math.IsInf(f, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return f, nil
}

// Ints reads exactly n whole numbers separated by commas.
func Ints(text string, n int) ([]int, error) { return list(text, n, Int) }

// Floats reads exactly n numbers separated by commas.
func Floats(text string, n int) ([]float64, error) { return list(text, n, Float) }

func list[T any](text string, n int, parse func(string) (T, error)) ([]T, error) {
	parts := strings.Split(text, ",")
	if len(parts) != n {
		return nil, fmt.Errorf("%q is not %d numbers separated by commas", text, n)
	}
	values := make([]T, n)
	for i, part := range parts {
		var err error
		if values[i], err = parse(part); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Size reads WxH.
func Size(text string) (width, height int, err error) {
	w, h, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x").Replace(text), "x")
	width, errW := strconv.Atoi(w)
	height, errH := strconv.Atoi(h)
	if errW != nil || errH != nil || width < 1 || height < 1 {
		return 0, 0, fmt.Errorf("%q is not a size such as 1280x1024", text)
	}
	return width, height, nil
}

// Flag returns 1 for true and 0 for false.
func Flag(set bool) int {
	if set {
		return 1
	}
	return 0
}

// Count gives a number with its noun: "1 frame", "2 frames".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
