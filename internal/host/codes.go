package host

import (
	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/enhance"
	"github.com/microdisplay/microdisplay/gammalut"
	"github.com/microdisplay/microdisplay/internal/kernel"
	"github.com/microdisplay/microdisplay/internal/number"
	"github.com/microdisplay/microdisplay/internal/scan"
)

// coder makes the padded, Gray-coded rows of a chip that takes DAC codes.
// Contrast, brightness, gamma, offset and Gray code are one table a colour.
type coder struct {
	*chip.HostDrive
	kernels *kernel.Set
	words   *kernel.Table30
	top8    *kernel.Table8
}

func newCoder(kernels *kernel.Set, drive *chip.HostDrive, levels enhance.Levels) *coder {
	code := func(colour int, level uint8) uint16 { return drive.Curves[colour][levels.Apply(level)] }
	c := &coder{drive, kernels, new(kernel.Table30), new(kernel.Table8)}
	c.words.Set(func(colour int, level uint8) uint16 { return gammalut.ToGray(code(colour, level)) })
	c.top8.Set(func(colour int, level uint8) uint8 { return gammalut.ToGray8(code(colour, level)) })
	return c
}

// pad blacks out the ends of a row, and returns the part left for the picture.
func (c *coder) pad(dst []byte, width, pixelBytes int) []byte {
	from, to := c.PadLeft*pixelBytes, (c.PadLeft+width)*pixelBytes
	clear(dst[:from])
	clear(dst[to:])
	return dst[from:to]
}

func (c *coder) doubled(w *scratch, rgb planes) planes {
	if !c.DoubleColumns {
		return rgb
	}
	out := w.doubled.Cut(2 * len(rgb[0]))
	for i, plane := range rgb {
		c.kernels.Merge2(out[i], plane, plane)
	}
	return out
}

func (c *coder) pack30(w *scratch, dst []byte, rgb planes) {
	rgb = c.doubled(w, rgb)
	c.kernels.Lookup30(c.pad(dst, len(rgb[0]), 4), rgb[0], rgb[1], rgb[2], c.words)
}

func (c *coder) pack24(w *scratch, dst []byte, rgb planes) {
	out := w.mapped.Cut(len(rgb[0]))
	for i, plane := range rgb {
		c.kernels.Lookup8(out[i], plane, &c.top8.Bytes[i])
	}
	out = c.doubled(w, out)
	c.kernels.Merge3(c.pad(dst, len(out[0]), 3), out[0], out[1], out[2])
}

// FPGA stands between an fpga24 bus and its chip, and holds the table, the Gray coder and the padding.
type FPGA struct {
	// Input gives the plain RGB lines.
	Input scan.Lines

	coder   *coder
	width   int
	workers []scratch
}

// NewFPGA returns an FPGA that puts out rows of so many columns.
func NewFPGA(kernels *kernel.Set, drive *chip.HostDrive, width, workers int) *FPGA {
	neutral := enhance.Levels{Contrast: enhance.Neutral, Brightness: enhance.Neutral}
	f := &FPGA{coder: newCoder(kernels, drive, neutral), width: width, workers: make([]scratch, workers)}
	for i := range f.workers {
		f.workers[i].reserve(width)
	}
	return f
}

// Line returns a line as rgb30. What does not fit the row is cut.
func (f *FPGA) Line(worker, field, y int) []byte {
	w, line := &f.workers[worker], f.Input.Line(worker, field, y)
	c, out := f.coder, w.line[:4*f.width]
	width := min(len(line)/3, (f.width-c.PadLeft)>>number.Flag(c.DoubleColumns))
	if !c.DoubleColumns {
		c.kernels.RGBTo30(c.pad(out, width, 4), line, c.words)
		return out
	}
	rgb := w.unpacked.Cut(width)
	c.kernels.Split3(rgb[0], rgb[1], rgb[2], line)
	c.pack30(w, out, rgb)
	return out
}
