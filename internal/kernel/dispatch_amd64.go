//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// The assembly works in blocks of pixels and ends with a block that overlaps the
// one before, so only rows shorter than a block go to the portable code. It
// checks no bounds: the slicing here does that.
const (
	block256 = 32
	block512 = 64
)

func accelerated() []*Set {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasBMI1 {
		return nil
	}
	avx2 := portable
	avx2.Level = "avx2"
	avx2.interleaveWithAVX2()
	avx2.convertWithAVX2()
	avx2.lookUpWithAVX2()
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512BW || !cpu.X86.HasAVX512VBMI {
		return []*Set{&avx2}
	}
	avx512 := avx2
	avx512.Level = "avx512"
	avx512.lookUpWithAVX512()
	return []*Set{&avx2, &avx512}
}

// pick returns the assembly if a row of n pixels fills a block.
func pick[F any](n, block int, assembly, short F) F {
	if n >= block {
		return assembly
	}
	return short
}

func (s *Set) interleaveWithAVX2() {
	s.Split2 = func(a, b, src []byte) {
		n := len(a)
		pick(n, block256, split2AVX2, split2)(a, b[:n], src[:2*n])
	}
	s.Split3 = func(a, b, c, src []byte) {
		n := len(a)
		pick(n, block256, split3AVX2, split3)(a, b[:n], c[:n], src[:3*n])
	}
	s.Split4 = func(a, b, c, src []byte) {
		n := len(a)
		pick(n, block256, split4AVX2, split4)(a, b[:n], c[:n], src[:4*n])
	}
	s.Merge2 = func(dst, a, b []byte) {
		n := len(dst) / 2
		pick(n, block256, merge2AVX2, merge2)(dst, a[:n], b[:n])
	}
	s.Merge3 = func(dst, a, b, c []byte) {
		n := len(dst) / 3
		pick(n, block256, merge3AVX2, merge3)(dst, a[:n], b[:n], c[:n])
	}
}

func (s *Set) convertWithAVX2() {
	s.ToRGB444 = func(r, g, b, y, cb, cr []byte) {
		n := len(r)
		pick(n, block256, toRGB444AVX2, toRGB444)(r, g[:n], b[:n], y[:n], cb[:n], cr[:n])
	}
	s.ToRGB422 = func(r, g, b, y, cb, cr []byte) {
		n := len(r) &^ 1
		pick(n, block256, toRGB422AVX2, toRGB422)(r[:n], g[:n], b[:n], y[:n], cb[:n/2], cr[:n/2])
		if n < len(r) {
			toRGB422(r[n:], g[n:], b[n:], y[n:], cb[n/2:], cr[n/2:])
		}
	}
	s.Mix = func(dst []byte, rows [][]byte, weights []int16, bias int32) {
		for _, row := range rows {
			_ = row[:len(dst)]
		}
		pick(len(dst), block256, mixAVX2, mix)(dst, rows, weights[:len(rows)], bias)
	}
	s.Resample = func(dst, src []byte, c *Columns) {
		n := 8 * min(c.groups, len(dst)/8)
		if n > 0 {
			resampleAVX2(dst[:n], src[:c.Inputs], c.packed, c.pairs, c.Bias)
		}
		resampleFrom(n, dst, src, c)
	}
}

func (s *Set) lookUpWithAVX2() {
	s.Lookup8 = func(dst, src []byte, table *[256]byte) {
		pick(len(dst), block256, lookup8AVX2, lookup8)(dst, src[:len(dst)], table)
	}
	s.Lookup30 = func(dst, r, g, b []byte, t *Table30) {
		n := len(dst) / 4
		pick(n, block256, lookup30AVX2, lookup30)(dst, r[:n], g[:n], b[:n], t)
	}
	s.UYVYTo30 = func(dst, src []byte, t *Table30) {
		n := len(dst) / 8 * 2
		pick(n, block256, uyvyTo30AVX2, uyvyTo30)(dst, src[:2*n], t)
	}
	s.GrayDecode = func(dst, src []byte) {
		n := len(dst) / 4
		pick(n, block256, grayDecodeAVX2, grayDecode)(dst, src[:4*n])
	}
	s.Light = func(dst, src []byte, t *LightTable) {
		done := lightGreys(dst, src, t)
		n := len(dst)/3 - done
		pick(n, block256, lightAVX2, lightColours)(dst[3*done:], src[4*done:][:4*n], t)
	}
}

func (s *Set) lookUpWithAVX512() {
	s.Lookup8 = func(dst, src []byte, table *[256]byte) {
		pick(len(dst), block512, lookup8AVX512, lookup8)(dst, src[:len(dst)], table)
	}
	s.Lookup30 = func(dst, r, g, b []byte, t *Table30) {
		n := len(dst) / 4
		pick(n, block512, lookup30AVX512, lookup30)(dst, r[:n], g[:n], b[:n], t)
	}
	s.UYVYTo30 = func(dst, src []byte, t *Table30) {
		n := len(dst) / 8 * 2
		pick(n, block512, uyvyTo30AVX512, uyvyTo30)(dst, src[:2*n], t)
	}
	s.Light = func(dst, src []byte, t *LightTable) {
		done := lightGreys(dst, src, t)
		n := len(dst)/3 - done
		pick(n, block512, lightAVX512, lightColours)(dst[3*done:], src[4*done:][:4*n], t)
	}
}
