// Package enhance is the contrast, brightness and RGB offset arithmetic of
// OLiGHTEK's SVGA050 datasheet V1.2, sections 3.1.2 and 3.1.6. For the eMagin
// chips the host does the same.
package enhance

// Neutral is the contrast and the brightness that change nothing.
const Neutral = 128

// Overflow says what becomes of a result outside 0–255. The datasheet's figure
// shows a limiter, while the note below it drops the high bit. Empty means Clamp.
type Overflow string

// The two readings.
const (
	Clamp Overflow = "clamp"
	Wrap  Overflow = "wrap"
)

// Levels holds the two register values.
type Levels struct {
	Contrast, Brightness uint8
	Overflow             Overflow
}

func (l Levels) unlimited(in uint8) int {
	return int(in)*int(l.Contrast)/Neutral + int(l.Brightness) - Neutral
}

// Apply scales a sample by the contrast, then adds the brightness.
func (l Levels) Apply(in uint8) uint8 {
	out := l.unlimited(in)
	if l.Overflow == Wrap {
		return uint8(out)
	}
	return uint8(min(max(out, 0), 255))
}

// Overflows reports whether Clamp and Wrap differ for some input.
func (l Levels) Overflows() bool { return l.unlimited(0) < 0 || l.unlimited(255) > 255 }

// Table returns Apply for every input.
func (l Levels) Table() (table [256]uint8) {
	for in := range table {
		table[in] = l.Apply(uint8(in))
	}
	return table
}

// Offset adds a signed offset to a DAC code and limits the sum to 0–maxCode.
func Offset(code uint16, offset, maxCode int) uint16 {
	return uint16(min(max(int(code)+offset, 0), maxCode))
}
