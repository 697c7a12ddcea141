package source

import (
	"context"
	"image"
	_ "image/jpeg" // registers its decoder
	_ "image/png"  // registers its decoder

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source/internal/filetype"
)

func openPicture(_ context.Context, in *input, _ filetype.Kind, _ Options) (Source, error) {
	img, _, err := image.Decode(in)
	if err != nil {
		return nil, err
	}
	return newStill(frame.FromImage(img)), nil
}
