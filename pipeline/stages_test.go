package pipeline_test

import (
	"encoding/binary"
	"image"
	"slices"
	"strings"

	"github.com/microdisplay/microdisplay/colorspace"
	"github.com/microdisplay/microdisplay/enhance"
	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/gammalut"
	"github.com/microdisplay/microdisplay/panel"
	"github.com/microdisplay/microdisplay/pipeline"
	"github.com/microdisplay/microdisplay/scaler"
	"github.com/microdisplay/microdisplay/wire"
)

// This file runs the stages one by one over whole pictures, with no kernels,
// tables or registers: the slow and obvious way, for the fused path to equal.

type (
	pixel   = [3]uint16
	picture [][]pixel
)

func paint(width, height int, colour func(x, y int) pixel) picture {
	p := make(picture, height)
	for y := range p {
		p[y] = make([]pixel, width)
		for x := range p[y] {
			p[y][x] = colour(x, y)
		}
	}
	return p
}

func (p picture) size() image.Point { return image.Pt(len(p[0]), len(p)) }

func (p picture) mapped(f func(pixel) pixel) picture {
	return paint(len(p[0]), len(p), func(x, y int) pixel { return f(p[y][x]) })
}

func (p picture) eachSample(f func(colour int, v uint16) uint16) picture {
	return p.mapped(func(v pixel) pixel { return pixel{f(0, v[0]), f(1, v[1]), f(2, v[2])} })
}

func (p picture) transposed() picture {
	return paint(len(p), len(p[0]), func(x, y int) pixel { return p[x][y] })
}

// filtered runs a one-dimensional filter along each row.
func (p picture) filtered(apply func([]uint8) []uint8) picture {
	out, samples := make(picture, len(p)), make([]uint8, len(p[0]))
	for y, row := range p {
		for colour := range 3 {
			for x, v := range row {
				samples[x] = uint8(v[colour])
			}
			filtered := apply(samples)
			out[y] = slices.Grow(out[y], len(filtered)-len(out[y]))[:len(filtered)]
			for x, v := range filtered {
				out[y][x][colour] = uint16(v)
			}
		}
	}
	return out
}

func (p picture) enlarged(across, down int) picture {
	return paint(across*len(p[0]), down*len(p), func(x, y int) pixel { return p[y/down][x/across] })
}

// centred puts the picture on black, mirrored and then shifted.
func (p picture) centred(size, shift image.Point, mirrorH, mirrorV bool) picture {
	origin := size.Sub(p.size()).Div(2).Add(shift)
	return paint(size.X, size.Y, func(x, y int) pixel {
		at := image.Pt(x, y).Sub(origin)
		if !at.In(image.Rectangle{Max: p.size()}) {
			return pixel{}
		}
		if mirrorH {
			at.X = len(p[0]) - 1 - at.X
		}
		if mirrorV {
			at.Y = len(p) - 1 - at.Y
		}
		return p[at.Y][at.X]
	})
}

func (p picture) field(parity int) (rows picture) {
	for y := parity; y < len(p); y += 2 {
		rows = append(rows, p[y])
	}
	return rows
}

func (p picture) bytes(pack func(dst []byte, row []pixel, x int) []byte) (out []byte) {
	for _, row := range p {
		for x := range row {
			out = pack(out, row, x)
		}
	}
	return out
}

func pack30(dst []byte, row []pixel, x int) []byte {
	return binary.LittleEndian.AppendUint32(dst, uint32(row[x][0])<<20|uint32(row[x][1])<<10|uint32(row[x][2]))
}

func pack24(dst []byte, row []pixel, x int) []byte {
	return append(dst, byte(row[x][0]), byte(row[x][1]), byte(row[x][2]))
}

var packers = map[wire.Bus]func([]byte, []pixel, int) []byte{
	wire.RGB24: pack24, wire.FPGA24: pack24, wire.RGB30: pack30,
	wire.YCbCr24: func(dst []byte, row []pixel, x int) []byte {
		return append(dst, byte(row[x][2]), byte(row[x][0]), byte(row[x][1]))
	},
	wire.YUYV422: func(dst []byte, row []pixel, x int) []byte { return append(dst, byte(row[x][0]), byte(row[x][1+x&1])) },
	wire.UYVY422: packUYVY, wire.BT656: packUYVY,
	wire.Gray: func(dst []byte, row []pixel, x int) []byte { return append(dst, byte(row[x][0])) },
}

func packUYVY(dst []byte, row []pixel, x int) []byte {
	return append(dst, byte(row[x][1+x&1]), byte(row[x][0]))
}

// samplesOf reads a frame as R, G, B or as Y, Cb, Cr with the chroma repeated.
func samplesOf(f *frame.Frame) picture {
	p := f.Planes
	return paint(f.Width, f.Height, func(x, y int) pixel {
		at := func(plane, offset, row int) uint16 { return uint16(p[plane].Pix[row*p[plane].Stride+offset]) }
		switch f.Format {
		case frame.RGB24:
			return pixel{at(0, 3*x, y), at(0, 3*x+1, y), at(0, 3*x+2, y)}
		case frame.BGR24:
			return pixel{at(0, 3*x+2, y), at(0, 3*x+1, y), at(0, 3*x, y)}
		case frame.RGBA:
			return pixel{at(0, 4*x, y), at(0, 4*x+1, y), at(0, 4*x+2, y)}
		case frame.BGRA:
			return pixel{at(0, 4*x+2, y), at(0, 4*x+1, y), at(0, 4*x, y)}
		case frame.CrYCb24:
			return pixel{at(0, 3*x+1, y), at(0, 3*x+2, y), at(0, 3*x, y)}
		case frame.UYVY422:
			return pixel{at(0, 2*x+1, y), at(0, x/2*4, y), at(0, x/2*4+2, y)}
		case frame.YUYV422:
			return pixel{at(0, 2*x, y), at(0, x/2*4+1, y), at(0, x/2*4+3, y)}
		case frame.YUV420P:
			return pixel{at(0, x, y), at(1, x/2, y/2), at(2, x/2, y/2)}
		case frame.NV12:
			return pixel{at(0, x, y), at(1, x/2*2, y/2), at(1, x/2*2+1, y/2)}
		case frame.YUV422P:
			return pixel{at(0, x, y), at(1, x/2, y), at(2, x/2, y)}
		case frame.YUV444P:
			return pixel{at(0, x, y), at(1, x, y), at(2, x, y)}
		default:
			return pixel{at(0, x, y), 128, 128}
		}
	})
}

func toRGB(v pixel) pixel {
	r, g, b := colorspace.ToRGB(uint8(v[0]), uint8(v[1]), uint8(v[2]))
	return pixel{uint16(r), uint16(g), uint16(b)}
}

func weighted(weights [3]colorspace.Weights) func(pixel) pixel {
	return func(v pixel) (out pixel) {
		for i, w := range weights {
			out[i] = uint16(w.Apply(uint8(v[0]), uint8(v[1]), uint8(v[2])))
		}
		return out
	}
}

func withoutChroma(v pixel) pixel { return pixel{v[0], 128, 128} }

// hostColours returns a source as the host sends it: RGB, or YCbCr as the bus will carry it.
func hostColours(src *frame.Frame, bus wire.Bus, mono bool) picture {
	p, isRGB := samplesOf(src), src.Format.IsRGB()
	if !isRGB && src.Format != frame.Gray && (src.Matrix == frame.BT709 || src.Range == frame.Full) {
		p, isRGB = p.mapped(weighted(colorspace.Decoder(src.Matrix, src.Range))), true
	}
	if luma := colorspace.Luma(); mono && isRGB {
		p = p.mapped(weighted([3]colorspace.Weights{luma, luma, luma}))
	} else if mono {
		p = p.mapped(withoutChroma)
	}
	switch {
	case bus.Format().IsRGB() && isRGB:
		return p
	case bus.Format().IsRGB():
		return p.mapped(toRGB)
	case isRGB:
		p = p.mapped(weighted(colorspace.Encoder()))
	}
	if bus == wire.Gray {
		return p.mapped(withoutChroma)
	}
	if full := p; bus != wire.YCbCr24 {
		p = paint(src.Width, src.Height, func(x, y int) pixel {
			a, b := full[y][x&^1], full[y][x|1]
			return pixel{full[y][x][0], (a[1] + b[1] + 1) / 2, (a[2] + b[2] + 1) / 2}
		})
	}
	if bus == wire.BT656 {
		p = p.eachSample(func(_ int, v uint16) uint16 { return min(max(v, 1), 254) })
	}
	return p
}

// stageByStage returns the wire and the array for a source of the mode's size. The config must name everything.
func stageByStage(c pipeline.Config, p panel.Panel, interlaced bool, src *frame.Frame) (wireBytes, array []byte) {
	sent := hostColours(src, c.Bus, p.Optics.Mono() && !c.KeepColour)
	var codes picture
	if strings.HasPrefix(p.Name, "emagin") {
		sent, codes = emaginStages(c, sent)
	} else {
		codes = olightekStages(c, p, sent)
	}
	if interlaced {
		sent = slices.Concat(sent.field(0), sent.field(1))
	}
	return sent.bytes(packers[c.Bus]), codes.centred(p.Chip.Array, c.Shift, c.MirrorH, c.MirrorV).bytes(pack30)
}

func enhanced(c pipeline.Config, rgb picture) picture {
	levels := enhance.Levels{Contrast: *c.Contrast, Brightness: *c.Brightness, Overflow: c.Overflow}
	return rgb.eachSample(func(_ int, v uint16) uint16 { return uint16(levels.Apply(uint8(v))) })
}

func gamma10(c pipeline.Config, rgb picture) picture {
	return rgb.eachSample(func(colour int, v uint16) uint16 {
		return enhance.Offset(c.Table.Curves[colour][v], c.Offset[colour], 1023)
	})
}

func emaginStages(c pipeline.Config, rgb picture) (sent, codes picture) {
	rgb = enhanced(c, rgb)
	codes = gamma10(c, rgb)
	doubled := strings.HasPrefix(c.Mode, "dvga")
	if doubled {
		codes = codes.enlarged(2, 1)
	}
	padding := image.Pt(c.Shift.X, 0)
	if c.MirrorH {
		padding.X = -padding.X
	}
	sent = codes.centred(image.Pt(1292, len(codes)), padding, false, false).eachSample(func(_ int, v uint16) uint16 { return v ^ v>>1 })
	switch c.Bus {
	case wire.FPGA24:
		sent = rgb
	case wire.RGB24:
		sent = sent.eachSample(func(_ int, v uint16) uint16 { return v >> 2 })
		codes = codes.eachSample(func(_ int, v uint16) uint16 { return v&^3 + 3*(v>>2&1) })
	}
	if doubled {
		codes = codes.enlarged(1, 2)
	}
	return sent, codes
}

func olightekStages(c pipeline.Config, p panel.Panel, sent picture) picture {
	rgb := sent
	if c.Bus != wire.RGB24 {
		rgb = sent.mapped(toRGB)
	}
	rgb = enhanced(c, rgb)
	if p.Chip.MaxCode == gammalut.MaxCode {
		if c.Zoom2x {
			rgb = rgb.enlarged(2, 2)
		}
		return gamma10(c, rgb)
	}
	if full := rgb; c.Scale == scaler.ElevenToTen {
		rgb = paint(704, len(full), func(x, y int) pixel { return full[y][x+8] })
	}
	rgb = rgb.filtered(c.Scale.Apply)
	if c.Mode == "pal" {
		var fields [2]picture
		for parity := range fields {
			fields[parity] = rgb.field(parity).transposed().filtered(scaler.SixToFive.Apply).transposed()
		}
		rgb = paint(640, 480, func(x, y int) pixel { return fields[y&1][y/2][x] })
	}
	return rgb.eachSample(func(colour int, v uint16) uint16 {
		return enhance.Offset(c.Table.Knots.Apply(uint8(v)), c.Offset[colour], 511)
	})
}
