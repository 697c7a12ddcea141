package output

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"

	"github.com/microdisplay/microdisplay/frame"
)

// WritePNG writes a frame as a PNG, in one call of w.Write, with its samples
// unchanged. RGB24 and Gray have 8 bits. X2RGB10 has 16, with the 10-bit code
// in the top bits and repeated below them: code = sample >> 6.
func WritePNG(w io.Writer, f *frame.Frame) error {
	if err := f.Validate(); err != nil {
		return err
	}
	img, err := pngImage(f)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	if err := encoder.Encode(&file, img); err != nil {
		return err
	}
	_, err = w.Write(file.Bytes())
	return err
}

func pngImage(f *frame.Frame) (image.Image, error) {
	switch f.Format {
	case frame.Gray:
		return &image.Gray{Pix: f.Planes[0].Pix, Stride: f.Planes[0].Stride, Rect: image.Rect(0, 0, f.Width, f.Height)}, nil
	case frame.RGB24, frame.X2RGB10:
		return f.Image()
	default:
		return nil, fmt.Errorf("a PNG holds RGB or grey, not %s: write a raw stream instead", f.Format)
	}
}
