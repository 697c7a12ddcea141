package kernel

import "github.com/microdisplay/microdisplay/scaler"

const fractionBits = 13

func limit(sum int32) byte { return byte(min(max(sum>>fractionBits, 0), 255)) }

// mix sums eight pixels at a time, two to a word.
func mix(dst []byte, rows [][]byte, weights []int16, bias int32) {
	const (
		bothLanes = 1 | 1<<32
		lowBytes  = 0xFF * bothLanes
		wholePart = 0xFFFF * bothLanes
	)
	weights = weights[:len(rows)]
	// The offset keeps a negative sum from borrowing from the next lane.
	start := uint64(int64(bias)+laneBias<<fractionBits) * bothLanes
	out := groups[[8]byte](dst, len(dst)/8)
	for i := range out {
		a, b, c, d := start, start, start, start
		for r, row := range rows {
			pixels, weight := le.Uint64(row[8*i:8*i+8:8*i+8]), uint64(weights[r])
			a += pixels & lowBytes * weight
			b += pixels >> 8 & lowBytes * weight
			c += pixels >> 16 & lowBytes * weight
			d += pixels >> 24 & lowBytes * weight
		}
		even := a>>fractionBits&wholePart | c>>fractionBits&wholePart<<16
		odd := b>>fractionBits&wholePart | d>>fractionBits&wholePart<<16
		le.PutUint64(out[i][:], limitLanes(even)|limitLanes(odd)<<8)
	}
	for i := 8 * len(out); i < len(dst); i++ {
		sum := bias
		for r, row := range rows {
			sum += int32(weights[r]) * int32(row[i])
		}
		dst[i] = limit(sum)
	}
}

// limitLanes takes laneBias off four 16-bit lanes and limits them to 0–255.
func limitLanes(w uint64) uint64 {
	positive := w >> 15 & eachLane
	over := (w&(0x7F00*eachLane) + 0x7F00*eachLane) >> 15 & eachLane
	return (w | (over<<8 - over)) & (positive<<8 - positive)
}

// Columns is a filter laid out for Resample.
type Columns struct {
	*scaler.Filter

	// The first 8×groups outputs are also laid out for vectors. Each group has two
	// halves of four outputs, and takes 32 bytes for each of: the offsets of the
	// halves' first inputs; a shuffle that pairs each output's first two inputs;
	// and the weights of each pair of taps.
	groups, pairs int
	packed        []byte
}

// NewColumns lays a filter out.
func NewColumns(f *scaler.Filter) *Columns {
	c := &Columns{Filter: f, pairs: (f.Taps + 1) / 2}
	for ; 8*c.groups+8 <= len(f.Start); c.groups++ {
		start := f.Start[8*c.groups:]
		// A half's inputs come from one 16-byte load for each pair of taps.
		if start[3]-start[0] > 14 || start[7]-start[4] > 14 || int(start[4])+2*c.pairs+14 > f.Inputs {
			break
		}
		group := make([]byte, 32*(2+c.pairs))
		le.PutUint32(group, uint32(start[0]))
		le.PutUint32(group[4:], uint32(start[4]))
		for i := range 8 {
			offset := byte(start[i] - start[i&4])
			copy(group[32+4*i:], []byte{offset, 0x80, offset + 1, 0x80})
			for tap, weight := range f.Weights[(8*c.groups+i)*f.Taps:][:f.Taps] {
				le.PutUint16(group[64+tap/2*32+4*i+tap%2*2:], uint16(weight))
			}
		}
		c.packed = append(c.packed, group...)
	}
	return c
}

func resample(dst, src []byte, c *Columns) { resampleFrom(0, dst, src, c) }

func resampleFrom(first int, dst, src []byte, c *Columns) {
	dst, taps, bias := dst[first:], c.Taps, c.Bias
	starts, weights := c.Start[first:][:len(dst)], c.Weights[first*taps:]
	if taps == 2 {
		for i, start := range starts {
			in, w := src[start:start+2:start+2], weights[2*i:2*i+2:2*i+2]
			dst[i] = limit(bias + int32(w[0])*int32(in[0]) + int32(w[1])*int32(in[1]))
		}
		return
	}
	for i, start := range starts {
		sum, in := bias, src[start:][:taps]
		for tap, weight := range weights[i*taps:][:taps] {
			sum += int32(weight) * int32(in[tap])
		}
		dst[i] = limit(sum)
	}
}
