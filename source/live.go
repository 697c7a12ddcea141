package source

import (
	"context"
	"errors"

	"github.com/microdisplay/microdisplay/source/internal/camera"
	"github.com/microdisplay/microdisplay/source/internal/live"
)

// Device is a camera or a screen.
type Device struct {
	Name  string // what to pass to Open, such as "camera:0"
	Label string // what to show to a person
}

// Devices lists the cameras, and then the screens if source/screen is imported.
func Devices() ([]Device, error) {
	found, err := camera.List()
	if live.Screens != nil {
		screens, screenErr := live.Screens.List()
		found, err = append(found, screens...), errors.Join(err, screenErr)
	}
	devices := make([]Device, len(found))
	for i, d := range found {
		devices[i] = Device(d)
	}
	return devices, err
}

func openLive(ctx context.Context, scheme, id string) (Source, error) {
	open := camera.Open
	if scheme == "screen" {
		if live.Screens == nil {
			return nil, errors.New("this program was built without screen capture: use preview, or build framegen with -tags screen")
		}
		open = live.Screens.Open
	}
	stream, err := open(ctx, id)
	if err != nil {
		return nil, err
	}
	return &basic{stream, Info{Width: stream.Width, Height: stream.Height, Rate: stream.Rate, Live: true, Endless: true}, stream.Close}, nil
}
