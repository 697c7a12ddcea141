package kernel

// The portable conversion adds three table entries, each holding a component's
// share of R, G and B side by side in fixed point:
//
//	bits 63–43  R  10.11
//	bits 42–21  G  10.12
//	bits 20–0   B  10.11
//
// Shares are rounded up. Their errors add to less than 0.001, the step of the
// decimal equations, so the whole part of the sum is exact. It carries a bias of
// headroom, which keeps every field positive and lets a table do the clamping.
const headroom = 384

var shareOfY, shareOfCb, shareOfCr = shares()

func shares() (y, cb, cr [256]uint64) {
	pack := func(r, g, b int64) uint64 {
		return uint64(ceilDiv(r<<11, 1000)<<43 + ceilDiv(g<<12, 1000)<<21 + ceilDiv(b<<11, 1000))
	}
	for i := range int64(256) {
		luma, chroma := 1164*(i-16)+500+1000*headroom, i-128
		y[i], cb[i], cr[i] = pack(luma, luma, luma), pack(0, -392*chroma, 2017*chroma), pack(1596*chroma, -813*chroma, 0)
	}
	return y, cb, cr
}

func ceilDiv(a, b int64) int64 {
	if a > 0 {
		a += b - 1
	}
	return a / b
}

var clamped = func() (table [1024]byte) {
	for i := range table {
		table[i] = byte(min(max(i-headroom, 0), 255))
	}
	return table
}()

func red(sum uint64) uint64   { return sum >> 54 }
func green(sum uint64) uint64 { return sum >> 33 & 1023 }
func blue(sum uint64) uint64  { return sum >> 11 & 1023 }

func toRGB444(r, g, b, y, cb, cr []byte) {
	n := len(r)
	g, b, y, cb, cr = g[:n], b[:n], y[:n], cb[:n], cr[:n]
	for i := range r {
		sum := shareOfY[y[i]] + shareOfCb[cb[i]] + shareOfCr[cr[i]]
		r[i], g[i], b[i] = clamped[red(sum)], clamped[green(sum)], clamped[blue(sum)]
	}
}

func toRGB422(r, g, b, y, cb, cr []byte) {
	n := len(r)
	g, b, y = g[:n], b[:n], y[:n]
	for i := range r {
		sum := shareOfY[y[i]] + shareOfCb[cb[i>>1]] + shareOfCr[cr[i>>1]]
		r[i], g[i], b[i] = clamped[red(sum)], clamped[green(sum)], clamped[blue(sum)]
	}
}

func uyvyTo30(dst, src []byte, t *Table30) {
	r, g, b := &t.unclamped[0], &t.unclamped[1], &t.unclamped[2]
	for len(dst) >= 8 && len(src) >= 4 {
		chroma := shareOfCb[src[0]] + shareOfCr[src[2]]
		first, second := chroma+shareOfY[src[1]], chroma+shareOfY[src[3]]
		le.PutUint32(dst, r[red(first)]|g[green(first)]|b[blue(first)])
		le.PutUint32(dst[4:], r[red(second)]|g[green(second)]|b[blue(second)])
		dst, src = dst[8:], src[4:]
	}
}
