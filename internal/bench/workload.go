// Package bench times a pipeline on noise, and compares the result with an earlier one.
package bench

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"image"
	"io"
	"math/rand/v2"
	"sync"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/pipeline"
	"github.com/microdisplay/microdisplay/stereo"
	"github.com/microdisplay/microdisplay/wire"
)

// Source describes the noise that a pipeline is given.
type Source struct {
	Format  frame.Format // by default UYVY
	Size    image.Point  // by default the mode's, for each eye
	Packing stereo.Packing
	Tags    frame.Tags
}

// Workload makes a pipeline's frames one by one, as far as the bytes of a stream.
type Workload struct {
	Pipeline *pipeline.Pipeline
	Sources  []frame.Frame

	made   int
	out    pipeline.Output
	stream *wire.Writer // nil unless the wire is tapped
	sink   sink
}

// sink is a writer that can be changed under a wire.Writer.
type sink struct{ io.Writer }

// NewWorkload lays out a pipeline's sources. layout is that of its wire tap, or nil if it has none.
func NewWorkload(p *pipeline.Pipeline, source Source, layout *wire.Layout) (*Workload, error) {
	size := source.Size
	if size == (image.Point{}) {
		size = image.Pt(p.Mode().Width(), p.Mode().Height())
		switch source.Packing {
		case stereo.SideBySide:
			size.X *= 2
		case stereo.TopAndBottom:
			size.Y *= 2
		}
	}
	err := frame.CheckSize(size.X, size.Y)
	if err != nil {
		return nil, err
	}
	w := &Workload{Pipeline: p, Sources: Noise(cmp.Or(source.Format, frame.UYVY422), size), sink: sink{io.Discard}}
	for i := range w.Sources {
		w.Sources[i].Tags = source.Tags
	}
	if layout != nil {
		w.stream, err = wire.NewWriter(&w.sink, *layout)
	}
	return w, err
}

// Pixels returns the active pixels of one frame.
func (w *Workload) Pixels() int { return w.Pipeline.Mode().Width() * w.Pipeline.Mode().Height() }

// Step makes the next frame, from the next source.
func (w *Workload) Step() error {
	src := &w.Sources[w.made%len(w.Sources)]
	w.made++
	if err := w.Pipeline.Render(&w.out, src); err != nil {
		return err
	}
	if w.stream != nil {
		if err := w.stream.Write(&w.out.Wire); err != nil {
			return err
		}
	}
	if _, err := w.sink.Write(w.out.Array.Bytes()); err != nil {
		return err
	}
	_, err := w.sink.Write(w.out.Light.Bytes())
	return err
}

// Checksum makes so many frames, and returns the SHA-256 of their stream.
func (w *Workload) Checksum(frames int) (string, error) {
	hash := sha256.New()
	w.sink.Writer = hash
	defer func() { w.sink.Writer = io.Discard }()
	for range frames {
		if err := w.Step(); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)), nil
}

// noiseBytes is several times the cache that one core reaches on today's CPUs.
const noiseBytes = 160 << 20

func newNoise(size int) []byte {
	noise := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // never fails
	return noise
}

var sharedNoise = sync.OnceValue(func() []byte { return newNoise(noiseBytes) })

// Noise returns frames of random bytes, the same on every machine, that together overflow the cache.
func Noise(format frame.Format, size image.Point) []frame.Frame {
	noise, frameBytes := sharedNoise(), format.Size(size.X, size.Y)
	if frameBytes > len(noise) {
		noise = newNoise(frameBytes)
	}
	const mostFrames = 4096 // for tiny sources
	frames := make([]frame.Frame, min(len(noise)/frameBytes, mostFrames))
	for i := range frames {
		frames[i] = frame.Frame{Format: format, Width: size.X, Height: size.Y}
		for plane := range format.Planes() {
			rowBytes, rows := format.PlaneSize(plane, size.X, size.Y)
			frames[i].Planes[plane] = frame.Plane{Pix: noise[:rowBytes*rows], Stride: rowBytes}
			noise = noise[rowBytes*rows:]
		}
	}
	return frames
}
