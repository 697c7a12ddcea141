package ffmpeg

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// maxProbeBytes bounds what is kept of a pipe while its header is sought.
const maxProbeBytes = 32 << 20

// VideoStream selects the first video stream that is not cover art.
const VideoStream = "V:0"

// Stream is what ffprobe says of a video stream, in its own words.
type Stream struct {
	Codec       string `json:"codec_name"`
	Width       int    `json:"width"`
	Height      int    `json:"height"`
	PixelFormat string `json:"pix_fmt"`
	PixelAspect string `json:"sample_aspect_ratio"`
	Range       string `json:"color_range"`
	Matrix      string `json:"color_space"`
	Transfer    string `json:"color_transfer"`
	Primaries   string `json:"color_primaries"`
	FieldOrder  string `json:"field_order"`
	BaseRate    string `json:"r_frame_rate"`
	MeanRate    string `json:"avg_frame_rate"`
	Seconds     string `json:"duration"`
	SideData    []struct {
		Rotation float64 `json:"rotation"` // degrees
	} `json:"side_data_list"`
}

// Probe describes the video in a file, or in pipe if path is empty. It returns
// the bytes that it took from pipe, with or without an error.
func Probe(ctx context.Context, demuxer, path string, pipe io.Reader) (_ Stream, taken []byte, _ error) {
	// By default a live pipe would be watched for five seconds before its first frame is shown.
	args := []string{"-of", "json", "-show_streams", "-show_entries", "format=duration", "-select_streams", VideoStream}
	if path == "" {
		args = append(args, "-analyzeduration", "1000000")
	}
	p, err := Start(ctx, "ffprobe", append(args, Input(demuxer, path)...)...)
	if err != nil {
		return Stream{}, nil, err
	}
	defer p.Close()

	var report struct {
		Streams []Stream
		Format  struct{ Duration string }
	}
	decoded := make(chan error, 1)
	go func() { decoded <- json.NewDecoder(p.Stdout).Decode(&report) }()
	if path == "" {
		taken = feedWhileWanted(p.Stdin, pipe)
	}
	p.Stdin.Close()
	if err := p.Wait(); err != nil {
		return Stream{}, taken, err
	}
	if err := <-decoded; err != nil {
		return Stream{}, taken, fmt.Errorf("reading ffprobe's report: %w", err)
	}
	if len(report.Streams) == 0 {
		return Stream{}, taken, errors.New("it holds no video")
	}
	stream := report.Streams[0]
	if stream.Seconds == "" {
		stream.Seconds = report.Format.Duration
	}
	return stream, taken, nil
}

// feedWhileWanted copies until either side stops, and returns all that it read.
func feedWhileWanted(w io.Writer, r io.Reader) (taken []byte) {
	chunk := make([]byte, 64<<10)
	for len(taken) < maxProbeBytes {
		n, readErr := r.Read(chunk)
		taken = append(taken, chunk[:n]...)
		if _, err := w.Write(chunk[:n]); err != nil || readErr != nil {
			break
		}
	}
	return taken
}
