package kernel

const fractionBits = 13

func limit(sum int32) byte { return byte(min(max(sum>>fractionBits, 0), 255)) }

// The portable kernels sum eight pixels at a time, two to a word.
const (
	bothLanes = 1 | 1<<32
	lowBytes  = 0xFF * bothLanes
	wholePart = 0xFFFF * bothLanes
)

func mix(dst []byte, rows [][]byte, weights []int16, bias int32) {
	const half = 1 << (fractionBits - 1)
	switch {
	case len(rows) != 2 || !isAverage(weights[0], weights[1], bias):
		sumAndLimit(dst, rows, weights, bias)
	case weights[0] == half && bias >= half:
		midway(dst, rows[0], rows[1])
	default:
		average(dst, rows[0], rows[1], weights[1], bias)
	}
	for i := len(dst) &^ 7; i < len(dst); i++ {
		sum := bias
		for r, row := range rows {
			sum += int32(weights[r]) * int32(row[i])
		}
		dst[i] = limit(sum)
	}
}

// isAverage reports whether a sum of two samples always lies between them.
func isAverage(first, second int16, bias int32) bool {
	const one = 1 << fractionBits
	return first >= 0 && second >= 0 && first == one-second && bias >= 0 && bias < one
}

// midway is (a + b + 1) / 2 on all eight bytes of a word at once.
func midway(dst, first, second []byte) {
	n := len(dst) / 8
	out, as, bs := groups[[8]byte](dst, n), groups[[8]byte](first, n), groups[[8]byte](second, n)
	for i := range n {
		a, b := le.Uint64(as[i][:]), le.Uint64(bs[i][:])
		le.PutUint64(out[i][:], (a|b)-(a^b)>>1&(0x7F*eachByte))
	}
}

func average(dst, first, second []byte, weightOfSecond int16, bias int32) {
	n, start := len(dst)/8, uint64(bias)*bothLanes
	out, as, bs := groups[[8]byte](dst, n), groups[[8]byte](first, n), groups[[8]byte](second, n)
	wa, wb := uint64(1<<fractionBits-weightOfSecond), uint64(weightOfSecond)
	// A lane has room for a sum that is one byte up, so odd bytes need no shifting.
	half := func(a, b uint64) uint64 {
		const secondBytes = lowBytes << 8
		even := (a&lowBytes*wa + b&lowBytes*wb + start) >> fractionBits & lowBytes
		return even | (a&secondBytes*wa+b&secondBytes*wb+start<<8)>>fractionBits&secondBytes
	}
	for i := range n {
		a, b := le.Uint64(as[i][:]), le.Uint64(bs[i][:])
		le.PutUint64(out[i][:], half(a, b)|half(a>>16, b>>16)<<16)
	}
}

func sumAndLimit(dst []byte, rows [][]byte, weights []int16, bias int32) {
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
}

// limitLanes takes laneBias off four 16-bit lanes and limits them to 0–255.
func limitLanes(w uint64) uint64 {
	positive := w >> 15 & eachLane
	over := (w&(0x7F00*eachLane) + 0x7F00*eachLane) >> 15 & eachLane
	return (w | (over<<8 - over)) & (positive<<8 - positive)
}
