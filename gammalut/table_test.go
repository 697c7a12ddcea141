package gammalut_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/gammalut"
)

func ExampleToGray() {
	fmt.Println(gammalut.ToGray(1023), gammalut.FromGray(511))
	// Output: 512 341
}

func TestGrayCodeFollowsTheTenXOREquations(t *testing.T) {
	for code := range uint16(1024) {
		b := func(i int) uint16 { return code >> i & 1 }
		want := b(0) ^ b(1) | (b(1)^b(2))<<1 | (b(2)^b(3))<<2 | (b(3)^b(4))<<3 | (b(4)^b(5))<<4 |
			(b(5)^b(6))<<5 | (b(6)^b(7))<<6 | (b(7)^b(8))<<7 | (b(8)^b(9))<<8 | b(9)<<9
		require.Equal(t, want, gammalut.ToGray(code))
		require.Equal(t, code, gammalut.FromGray(want))
	}
}

func TestEightPinsReachTheNearestCode(t *testing.T) {
	for code := range 1024 {
		miss := func(pins uint8) float64 { return math.Abs(float64(gammalut.FromGray(uint16(pins)<<2)) - float64(code)) }
		got := miss(gammalut.ToGray8(uint16(code)))
		for pins := range 256 {
			if miss(uint8(pins)) < got {
				t.Fatalf("byte %d is nearer to code %d", pins, code)
			}
		}
	}
}

func TestSeventeenEntryFormula(t *testing.T) {
	rising := gammalut.ResetKnots()
	var falling gammalut.Knots
	for n := range 16 {
		falling[n] = uint16(511 - 31*n)
	}
	falling[16] = 0x3FF
	tables := []gammalut.Knots{rising, falling}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var k gammalut.Knots
		for n := range k {
			k[n] = uint16(random.IntN(512 << (n / 16)))
		}
		tables = append(tables, k)
	}
	for _, k := range tables {
		for level, got := range k.Curve() {
			low, high := float64(k[level>>4]), float64(k[level>>4+1])
			if high > 0x200 {
				high -= 0x400
			}
			want := min(max(low+math.Trunc(float64(level&15)*(high-low)/16), 0), 511)
			if float64(got) != want {
				t.Fatalf("%v at %d gives %d, not %v", k, level, got, want)
			}
		}
	}
	assert.EqualValues(t, 510, rising.Apply(255))
	assert.EqualValues(t, 510, falling.Apply(1), "−31/16 truncates to −1")
}

func TestFittingRecoversATableThatSeventeenEntriesCanHold(t *testing.T) {
	want := gammalut.Knots{0, 316, 319, 332, 343, 354, 363, 373, 383, 392, 402, 412, 421, 430, 440, 451, 512}
	got, err := gammalut.Table{Curves: gammalut.Table{Knots: &want}.AsCurves()}.AsKnots()
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestASharpBendDoesNotFlattenTheNextSegment(t *testing.T) {
	var bent gammalut.Curve
	for level := range bent {
		bent[level] = uint16(min(30*level, 600+level))
	}
	got, err := gammalut.Uniform(bent).AsKnots()
	require.NoError(t, err)
	for n := 2; n < len(got); n++ {
		assert.InDelta(t, (600+16*n)/2, got[n], 2, "knot %d", n)
	}
}
