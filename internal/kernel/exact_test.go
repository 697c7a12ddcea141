package kernel

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/colorspace"
	"github.com/microdisplay/microdisplay/gammalut"
	"github.com/microdisplay/microdisplay/scaler"
)

func TestTheHarnessKnowsEveryKernel(t *testing.T) {
	for field := range reflect.TypeFor[Set]().Fields() {
		if field.Type.Kind() == reflect.Func {
			assert.Contains(t, calls, field.Name)
		}
	}
}

// colorspace.ToRGB is held to the decimal equations by its own test.
func TestEveryYCbCrInputOnEveryKernel(t *testing.T) {
	var identity Table30
	identity.Set(func(_ int, level uint8) uint16 { return uint16(level) })
	eachLevel(t, func(t *testing.T, s *Set) {
		var y, cb, cr [256]byte
		var full, half [3][256]byte
		var uyvy [512]byte
		var words [1024]byte
		for chroma := range 1 << 16 {
			for i := range y {
				y[i], cb[i], cr[i] = byte(i), byte(chroma>>8), byte(chroma)
				uyvy[2*i], uyvy[2*i+1] = byte(chroma>>(8-i%2*8)), byte(i)
			}
			s.ToRGB444(full[0][:], full[1][:], full[2][:], y[:], cb[:], cr[:])
			s.ToRGB422(half[0][:], half[1][:], half[2][:], y[:], cb[:128], cr[:128])
			s.UYVYTo30(words[:], uyvy[:], &identity)
			for i := range y {
				r, g, b := colorspace.ToRGB(y[i], cb[i], cr[i])
				if full[0][i] != r || full[1][i] != g || full[2][i] != b || le.Uint32(words[4*i:]) != uint32(r)<<20|uint32(g)<<10|uint32(b) {
					t.Fatalf("Y %d, Cb %d, Cr %d is not %d %d %d", y[i], cb[i], cr[i], r, g, b)
				}
			}
			if half != full {
				t.Fatalf("4:2:2 differs at Cb %d, Cr %d", cb[0], cr[0])
			}
		}
	})
}

func TestPortableKernelsEqualThePlainStages(t *testing.T) {
	const n = 1024
	r := rows{random: rand.New(rand.NewPCG(5, 5))}
	a, b, c, src, dst := r.row(n), r.row(n), r.row(n), r.row(4*n), r.row(4*n)

	table, codes := randomTable30(r.random)
	lookup30(dst, a, b, c, table)
	for i := range n {
		require.Equal(t, uint32(codes[0][a[i]])<<20|uint32(codes[1][b[i]])<<10|uint32(codes[2][c[i]]), le.Uint32(dst[4*i:]))
	}

	grayDecode(dst, src)
	for i := range n {
		decoded := func(shift int) uint32 {
			return uint32(gammalut.FromGray(uint16(le.Uint32(src[4*i:])>>shift&1023))) << shift
		}
		require.Equal(t, decoded(20)|decoded(10)|decoded(0), le.Uint32(dst[4*i:]))
	}

	weights := colorspace.Encoder()[1]
	mix(dst[:n], [][]byte{a, b, c}, weights.Of[:], weights.Bias)
	for i := range n {
		require.Equal(t, weights.Apply(a[i], b[i], c[i]), dst[i])
	}

	for _, filter := range []*scaler.Filter{scaler.NineToEight.Filter(n), scaler.Resample(n, 700, scaler.Span{Length: n})} {
		resample(dst[:len(filter.Start)], a, NewColumns(filter))
		require.Equal(t, filter.Apply(a), dst[:len(filter.Start)])
	}

	split2(a, b, src)
	merge2(dst[:2*n], a, b)
	require.Equal(t, src[:2*n], dst[:2*n])
	require.Equal(t, []byte{src[0], src[1], src[10], src[11]}, []byte{a[0], b[0], a[5], b[5]})
}

func TestPortableMixLimitsSumsOfAnySize(t *testing.T) {
	const n = 99
	r := rows{random: rand.New(rand.NewPCG(6, 6))}
	for count := 1; count < 30; count++ {
		inputs, weights, dst := make([][]byte, count), make([]int16, count), r.row(n)
		for i := range inputs {
			inputs[i], weights[i] = r.row(n), int16(r.random.Uint32())>>(count%4)
		}
		bias := r.random.Int32N(1<<22) - 1<<21
		mix(dst, inputs, weights, bias)
		for x := range n {
			sum := int(bias)
			for i := range inputs {
				sum += int(weights[i]) * int(inputs[i][x])
			}
			require.EqualValues(t, min(max(sum/scaler.One, 0), 255), dst[x])
		}
	}
}
