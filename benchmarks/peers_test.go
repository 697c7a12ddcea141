//go:build peers

package benchmarks

import (
	"encoding/binary"
	"image"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/colorspace"
	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/bench"
	"github.com/microdisplay/microdisplay/internal/memory"
	"github.com/microdisplay/microdisplay/internal/testkit"
)

// inverting stands for any table: a look-up costs the same whatever it finds.
var inverting = func() (table [4 * 256]byte) {
	for i := range table {
		table[i] = byte(255 - i/4)
	}
	return table
}()

// BenchmarkPeer gives other code the reference job's sources.
func BenchmarkPeer(b *testing.B) {
	noise, dst := bench.Noise(frame.UYVY422, image.Pt(1280, 1024)), (*[wireBytes]byte)(memory.Allocate(wireBytes))
	run := func(name string, convert func(src *[sourceBytes]byte) error) {
		b.Run("name="+name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				if err := convert((*[sourceBytes]byte)(noise[i%len(noise)].Planes[0].Pix)); err != nil {
					b.Fatal(err)
				}
			}
			reportRate(b, referencePixels)
		})
	}
	run("limit", func(src *[sourceBytes]byte) error {
		moveData(dst, src)
		return nil
	})
	run("libyuv", func(src *[sourceBytes]byte) error { return libyuvChain(dst, src, &inverting, 1024) })
	run("libyuv-by-rows", func(src *[sourceBytes]byte) error { return libyuvChain(dst, src, &inverting, 1) })
}

// BenchmarkProcess runs whole commands on every core, from a file to the null device.
func BenchmarkProcess(b *testing.B) {
	clip := writeClip(b)
	const level = "'gammaval(1/2.2)*120/128+16'"
	const filters = "format=gbrp10le,lutrgb=r=" + level + ":g=" + level + ":b=" + level + ",pad=1292:1024:6:0,format=x2rgb10le"
	ffmpeg := strings.Fields("ffmpeg -v error -y -f rawvideo -pixel_format uyvy422 -video_size 1280x1024 -i")
	for _, command := range []struct {
		name string
		line []string
	}{
		{"framegen", append(renderCommand(b, clip), "-o", os.DevNull)},
		{"ffmpeg", append(ffmpeg, clip, "-vf", filters, "-f", "rawvideo", os.DevNull)},
	} {
		b.Run("name="+command.name, func(b *testing.B) {
			for b.Loop() {
				testkit.Run(b, nil, command.line[0], command.line[1:]...)
			}
			reportRate(b, clipFrames*referencePixels)
		})
	}
}

// A peer that skipped part of the job would look fast.
func TestThePeersDoTheirWholeJob(t *testing.T) {
	src := (*[sourceBytes]byte)(testkit.Noise(frame.UYVY422, 1280, 1024, 1).Bytes())
	for _, rows := range []int{1, 1024} {
		dst := new([wireBytes]byte)
		require.NoError(t, libyuvChain(dst, src, &inverting, rows))
		for pixel := 0; pixel < referencePixels; pixel += 101 {
			pair, x, y := src[pixel/2*4:], pixel%1280, pixel/1280
			r, g, b := colorspace.ToRGB(src[2*pixel+1], pair[0], pair[2])
			word := binary.LittleEndian.Uint32(dst[4*(1292*y+6+x):])
			got := []byte{byte(word >> 22), byte(word >> 12), byte(word >> 2)}
			require.InDeltaSlice(t, []byte{255 - r, 255 - g, 255 - b}, got, 3, "pixel %d", pixel)
		}
	}

	dst := new([wireBytes]byte)
	moveData(dst, src)
	for pixel := 100; pixel < referencePixels; pixel += 101 {
		require.EqualValues(t, binary.NativeEndian.Uint16(src[2*pixel:]), binary.NativeEndian.Uint32(dst[4*pixel:]))
	}
}
