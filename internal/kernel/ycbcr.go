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

// ycbcrTables sit together so that one register reaches them all.
type ycbcrTables struct {
	y, cb, cr [256]uint64
	clamped   [1024]byte // by level + headroom
}

var ycbcr = newYCbCrTables()

func newYCbCrTables() *ycbcrTables {
	pack := func(r, g, b int64) uint64 {
		return uint64(ceilDiv(r<<11, 1000)<<43 + ceilDiv(g<<12, 1000)<<21 + ceilDiv(b<<11, 1000))
	}
	t := new(ycbcrTables)
	for i := range int64(256) {
		luma, chroma := 1164*(i-16)+500+1000*headroom, i-128
		t.y[i] = pack(luma, luma, luma)
		t.cb[i] = pack(0, -392*chroma, 2017*chroma)
		t.cr[i] = pack(1596*chroma, -813*chroma, 0)
	}
	for i := range t.clamped {
		t.clamped[i] = byte(min(max(i-headroom, 0), 255))
	}
	return t
}

func ceilDiv(a, b int64) int64 {
	if a > 0 {
		a += b - 1
	}
	return a / b
}

func red(sum uint64) uint64   { return sum >> 54 }
func green(sum uint64) uint64 { return sum >> 33 & 1023 }
func blue(sum uint64) uint64  { return sum >> 11 & 1023 }

func (t *ycbcrTables) levels(sum uint64) (r, g, b byte) {
	return t.clamped[red(sum)], t.clamped[green(sum)], t.clamped[blue(sum)]
}

// twoOf returns two entries of a table as a little-endian word.
func twoOf(table *[1024]byte, first, second uint64) uint16 {
	return uint16(table[first]) | uint16(table[second])<<8
}

func toRGB444(r, g, b, y, cb, cr []byte) {
	n, t := len(r), ycbcr
	g, b, y, cb, cr = g[:n], b[:n], y[:n], cb[:n], cr[:n]
	for i := range r {
		r[i], g[i], b[i] = t.levels(t.y[y[i]] + t.cb[cb[i]] + t.cr[cr[i]])
	}
}

func toRGB422(r, g, b, y, cb, cr []byte) {
	n, t := len(r)/2, ycbcr
	if len(r)%2 == 1 {
		toRGB444(r[2*n:], g[2*n:], b[2*n:], y[2*n:], cb[n:], cr[n:])
	}
	rs, gs, bs, ys := groups[[2]byte](r, n), groups[[2]byte](g, n), groups[[2]byte](b, n), groups[[2]byte](y, n)
	cb, cr = cb[:n], cr[:n]
	for i := range n {
		chroma := t.cb[cb[i]] + t.cr[cr[i]]
		first, second := chroma+t.y[ys[i][0]], chroma+t.y[ys[i][1]]
		le.PutUint16(rs[i][:], twoOf(&t.clamped, red(first), red(second)))
		le.PutUint16(gs[i][:], twoOf(&t.clamped, green(first), green(second)))
		le.PutUint16(bs[i][:], twoOf(&t.clamped, blue(first), blue(second)))
	}
}
