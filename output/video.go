package output

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/ffmpeg"
)

// videoCodecs holds ffmpeg's arguments for each extension. The quality is high
// because a head-up display is mostly thin lines and small text.
var videoCodecs = map[string]string{
	".mp4":  "-f mp4 -movflags +faststart " + h264Arguments,
	".mov":  "-f mov -movflags +faststart " + h264Arguments,
	".mkv":  "-f matroska " + h264Arguments,
	".webm": "-f webm -c:v libvpx-vp9 -crf 20 -b:v 0 -deadline realtime -cpu-used 6 -row-mt 1",
}

const h264Arguments = "-c:v libx264 -preset veryfast -crf 16"

// videoColour asks for what every player takes: 4:2:0, which needs even sides,
// in limited-range BT.709. The transfer curve stays sRGB and is tagged so.
const videoColour = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,setsar=1," +
	"scale=out_color_matrix=bt709:out_range=limited:flags=bicubic+accurate_rnd+full_chroma_inp,format=yuv420p," +
	"setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1 " +
	"-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1"

// IsVideoExtension reports whether ext is .mp4, .mov, .mkv or .webm, in any case.
func IsVideoExtension(ext string) bool {
	_, ok := videoCodecs[strings.ToLower(ext)]
	return ok
}

// VideoWriter compresses sRGB frames into a video file, through ffmpeg.
type VideoWriter struct {
	ctx           context.Context
	process       *ffmpeg.Process
	finish        func() error
	width, height int
	packed        frame.Frame
	frames        int
}

// NewVideoWriter starts a video at path, replacing any file there. extension
// chooses the container, whatever path ends in. A side of odd length gains a
// black row or column.
//
// Once ctx is cancelled Write refuses further frames, but neither that nor
// Ctrl-C stops the encoder: Close still finishes a playable file.
func NewVideoWriter(ctx context.Context, path, extension string, width, height int, rate frame.Rate) (*VideoWriter, error) {
	codec, ok := videoCodecs[strings.ToLower(extension)]
	if !ok {
		return nil, fmt.Errorf("%q is not a kind of video that can be written: use .mp4, .mov, .mkv or .webm", extension)
	}
	if err := frame.CheckSize(width, height); err != nil {
		return nil, err
	}
	if rate.Num <= 0 || rate.Den <= 0 {
		return nil, fmt.Errorf("a video needs a frame rate above zero, not %d/%d", rate.Num, rate.Den)
	}
	input := fmt.Sprintf("-nostdin -y -pixel_format rgb24 -video_size %dx%d -framerate %d/%d", width, height, rate.Num, rate.Den)
	process, err := ffmpeg.Start(context.WithoutCancel(ctx), "ffmpeg", slices.Concat(strings.Fields(input),
		ffmpeg.Input("rawvideo", ""), strings.Fields(videoColour), strings.Fields(codec), []string{ffmpeg.File(path)})...)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s video: %w", extension, err)
	}
	w := &VideoWriter{ctx: ctx, process: process, width: width, height: height}
	w.finish = sync.OnceValue(w.drain)
	return w, nil
}

// Write adds an RGB24 frame of the video's size.
func (w *VideoWriter) Write(f *frame.Frame) error {
	if err := f.Validate(); err != nil {
		return err
	}
	if f.Format != frame.RGB24 || f.Width != w.width || f.Height != w.height {
		return fmt.Errorf("this video takes %dx%d rgb24 frames, not %dx%d %s", w.width, w.height, f.Width, f.Height, f.Format)
	}
	if err := context.Cause(w.ctx); err != nil {
		return err
	}
	if f.Planes[0].Stride != 3*f.Width {
		w.packed.CopyFrom(f)
		f = &w.packed
	}
	w.frames++
	if _, err := w.process.Stdin.Write(f.Planes[0].Pix[:3*f.Width*f.Height]); err != nil {
		if cause := w.finish(); cause != nil {
			return cause
		}
		return fmt.Errorf("encoding the video: %w", err)
	}
	return nil
}

// Close waits until the file is complete. It must be called, even after an error.
func (w *VideoWriter) Close() error { return w.finish() }

func (w *VideoWriter) drain() error {
	defer w.process.Close()
	w.process.Stdin.Close()
	err := w.process.Wait()
	if err == nil {
		err = w.process.Complaint() // some versions exit with success after a full disk
	}
	if err != nil {
		return fmt.Errorf("encoding the video: %w", err)
	}
	if w.frames == 0 {
		return errors.New("a video needs at least one frame")
	}
	return nil
}
