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
	avx2.fuseWithAVX2()
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512BW || !cpu.X86.HasAVX512VBMI {
		return []*Set{&avx2}
	}
	avx512 := avx2
	avx512.Level = "avx512"
	avx512.lookUpWithAVX512()
	avx512.fuseWithAVX512()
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
	s.Swap2 = func(dst, src []byte) {
		n := len(dst) &^ 1
		pick(n, block256, swap2AVX2, swap2)(dst[:n], src[:n])
	}
	s.Reverse4 = func(dst, src []byte) {
		pick(len(dst), block256, reverse4AVX2, reverse4)(dst, src[:len(dst)])
	}
	s.Avoid0And255 = func(dst, src []byte) {
		pick(len(dst), block256, avoid0And255AVX2, avoid0And255)(dst, src[:len(dst)])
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
		n := blockOutputs * min(c.blocks, len(dst)/blockOutputs)
		switch {
		case n == 0:
		case c.ratio != 0:
			// Rounded up, the reciprocal divides exactly every sum that can occur.
			shrinkAVX2(dst[:n], src[:c.Inputs], c.packed, uint32(c.ratio/2), uint32(1<<16/c.ratio+1))
		default:
			resampleAVX2(dst[:n], src[:c.Inputs], c.packed, c.pairs, c.Bias)
		}
		resampleFrom(n, dst, src, c)
	}
}

// lookup8With keeps to whole blocks: in place, one that overlapped would be looked up twice.
func lookup8With(block int, assembly func(dst, src []byte, table *[256]byte)) func(dst, src []byte, table *[256]byte) {
	return func(dst, src []byte, table *[256]byte) {
		n := len(dst) &^ (block - 1)
		if n > 0 {
			assembly(dst[:n], src[:n], table)
		}
		lookup8(dst[n:], src[n:], table)
	}
}

func coloursWith(block int, assembly func(dst, src []byte, t *LightTable)) func(dst, src []byte, t *LightTable) {
	return func(dst, src []byte, t *LightTable) { pick(len(src)/4, block, assembly, lightColours)(dst, src, t) }
}

func (s *Set) lookUpWithAVX2() {
	s.Lookup8, s.Light = lookup8With(block256, lookup8AVX2), lightWith(coloursWith(block256, lightAVX2))
	s.Lookup30 = lookup30With(func(dst, r, g, b []byte, t *Table30) {
		n := len(dst) / 4
		pick(n, block256, lookup30AVX2, lookup30)(dst, r[:n], g[:n], b[:n], t)
	})
	s.GrayDecode = func(dst, src []byte) {
		n := len(dst) / 4
		pick(n, block256, grayDecodeAVX2, grayDecode)(dst, src[:4*n])
	}
}

func (s *Set) lookUpWithAVX512() {
	s.Lookup8, s.Light = lookup8With(block512, lookup8AVX512), lightWith(coloursWith(block512, lightAVX512))
	s.Lookup30 = func(dst, r, g, b []byte, t *Table30) {
		n := len(dst) / 4
		pick(n, block512, lookup30AVX512, lookup30)(dst, r[:n], g[:n], b[:n], t)
	}
	s.GrayDecode = func(dst, src []byte) {
		n := len(dst) / 4
		pick(n, block512, grayDecodeAVX512, grayDecode)(dst, src[:4*n])
	}
}

// to30With wraps a kernel from pixels of so many bytes to x2rgb10le words.
func to30With(block, pixelBytes int, assembly, short func(dst, src []byte, t *Table30)) func(dst, src []byte, t *Table30) {
	return func(dst, src []byte, t *Table30) {
		n := len(dst) / 4
		pick(n, block, assembly, short)(dst, src[:pixelBytes*n], t)
	}
}

func (s *Set) fuseWithAVX2() {
	s.UYVYTo30 = to30With(block256, 2, uyvyTo30AVX2, uyvyTo30)
	s.RGBTo30 = to30With(block256, 3, rgbTo30AVX2, rgbTo30)
	s.CrYCbTo30 = to30With(block256, 3, crYCbTo30AVX2, crYCbTo30)
	s.UYVYTo24 = func(dst, src []byte, t *Table8) {
		n, assembly := len(dst)/3, uyvyTo24AVX2
		if t.identity {
			assembly = uyvyToPlain24AVX2
		}
		pick(n, block256, assembly, uyvyTo24)(dst, src[:2*n], t)
	}
	s.UYVYToPlanes = func(r, g, b, src []byte, t *Table8) {
		n := len(r)
		if n < block256 {
			uyvyToPlanes(r, g, b, src, t)
			return
		}
		uyvyToPlainPlanesAVX2(r, g[:n], b[:n], src[:2*n])
		if !t.identity {
			for colour, plane := range [3][]byte{r, g[:n], b[:n]} {
				s.Lookup8(plane, plane, &t.Bytes[colour])
			}
		}
	}
}

func (s *Set) fuseWithAVX512() {
	s.UYVYTo30 = to30With(block512, 2, uyvyTo30AVX512, uyvyTo30)
	s.RGBTo30 = to30With(block512, 3, rgbTo30AVX512, rgbTo30)
	s.CrYCbTo30 = to30With(block512, 3, crYCbTo30AVX512, crYCbTo30)
	s.UYVYTo24 = func(dst, src []byte, t *Table8) {
		n := len(dst) / 3
		pick(n, block512, uyvyTo24AVX512, uyvyTo24)(dst, src[:2*n], t)
	}
	s.UYVYToPlanes = func(r, g, b, src []byte, t *Table8) {
		n := len(r)
		pick(n, block512, uyvyToPlanesAVX512, uyvyToPlanes)(r, g[:n], b[:n], src[:2*n], t)
	}
}
