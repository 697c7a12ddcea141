package source

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/ffmpeg"
	"github.com/microdisplay/microdisplay/source/internal/filetype"
)

// A base rate above this is a container's clock, not a frame rate.
const maxBaseRate = 240

// videoReader reads what ffmpeg decodes.
type videoReader struct {
	rawReader
	process *ffmpeg.Process
	kind    filetype.Kind
	notify  func(string)
}

func openVideo(ctx context.Context, in *input, kind filetype.Kind, opts Options) (Source, error) {
	stream, taken, err := ffmpeg.Probe(ctx, kind.Demuxer, in.path, in)
	switch {
	case kind == filetype.MP4 && indexComesLast(taken):
		return nil, errors.New("this MP4 or MOV has its index at the end, so a pipe cannot carry it: name the file, or write it with -movflags +faststart")
	case err != nil:
		return nil, fmt.Errorf("cannot read this %s file: %w", kind.Name, err)
	case stream.Width == 0 && stream.Height == 0:
		return nil, fmt.Errorf("cannot read this %s file: ffprobe finds no picture in its %s video", kind.Name, cmp.Or(stream.Codec, "unknown"))
	}
	if err := frame.CheckSize(stream.Width, stream.Height); err != nil {
		return nil, err
	}
	r := &videoReader{rawReader: planVideo(stream, opts), kind: kind, notify: opts.Notify}
	r.process, err = ffmpeg.Start(ctx, "ffmpeg", slices.Concat(
		[]string{"-nostdin", "-max_pixels", strconv.Itoa(frame.MaxPixels)}, ffmpeg.Input(kind.Demuxer, in.path),
		[]string{"-map", "0:" + ffmpeg.VideoStream, "-vf", r.filters(), "-f", "rawvideo", "pipe:1"})...)
	if err != nil {
		return nil, fmt.Errorf("cannot read this %s file: %w", kind.Name, err)
	}
	r.r = r.process.Stdout
	info := Info{Width: r.layout.width, Height: r.layout.height, Rate: r.rate}
	if in.path == "" {
		r.process.Feed(io.MultiReader(bytes.NewReader(taken), in))
	} else if seconds, err := strconv.ParseFloat(stream.Seconds, 64); err == nil {
		info.Frames = int(min(max(math.Round(seconds*r.rate.Hz()), 0), math.MaxInt32))
	}
	return &basic{r, info, func() error { r.process.Close(); return nil }}, nil
}

// planVideo chooses the frames to ask of ffmpeg: those that need least converting.
func planVideo(s ffmpeg.Stream, opts Options) rawReader {
	var r rawReader
	width, height := s.Width, s.Height
	if aspect, _ := parseRatio(s.PixelAspect); aspect.Hz() >= 1.0/maxPixelAspect && aspect.Hz() <= maxPixelAspect {
		r.tags.PixelAspect = aspect.Hz()
	}
	// ffmpeg writes "tb" for top field first in MOV and Matroska, and "tt" elsewhere.
	if s.FieldOrder != "" {
		r.tags.FieldOrder = y4mFieldOrder(s.FieldOrder[0])
	}
	base, _ := parseRatio(s.BaseRate)
	mean, _ := parseRatio(s.MeanRate)
	r.rate = cmp.Or(base, mean, opts.Rate, frame.NewRate(25, 1))
	if base.Hz() > maxBaseRate || r.tags.FieldOrder != frame.Progressive { // then it may be the field rate
		r.rate = cmp.Or(mean, r.rate)
	}
	for _, side := range s.SideData {
		if side.Rotation != 0 {
			r.tags.FieldOrder = frame.Progressive // the rows are no longer the fields'
		}
		if math.Abs(math.Mod(math.Round(side.Rotation), 180)) == 90 {
			width, height = height, width
			if r.tags.PixelAspect != 0 {
				r.tags.PixelAspect = 1 / r.tags.PixelAspect
			}
		}
	}

	format := nearestFormat(s)
	r.layout = newRawLayout(format, width, height, 0)
	if !format.IsRGB() {
		r.tags.Matrix = videoMatrices[s.Matrix]
		r.tags.Range = map[string]frame.Range{"tv": frame.Limited, "pc": frame.Full}[s.Range]
	}
	switch {
	case s.Transfer == "smpte2084" || s.Transfer == "arib-std-b67":
		opts.Notify("HDR video is not tone-mapped, and will look flat: export it as SDR")
	case s.Primaries == "bt2020" || strings.HasPrefix(s.Primaries, "smpte43"):
		opts.Notify(fmt.Sprintf("wide-gamut video (%s) is read as sRGB, and will look less saturated", s.Primaries))
	}
	return r
}

// videoMatrices are the matrices that a frame's tags can state.
var videoMatrices = map[string]frame.Matrix{
	"bt709": frame.BT709, "bt470bg": frame.BT601, "smpte170m": frame.BT601, "unknown": "", "reserved": "", "": "",
}

func nearestFormat(s ffmpeg.Stream) frame.Format {
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(s.PixelFormat, part) })
	}
	_, statable := videoMatrices[s.Matrix]
	switch {
	case has("yuva", "ayuv", "rgba", "bgra", "argb", "abgr", "gbrap", "ya8", "ya16", "pal8"):
		return frame.RGBA
	case has("gray"):
		return frame.Gray
	case has("rgb", "bgr", "gbr", "mono") || !statable:
		return frame.RGB24
	case has("420", "410", "nv12", "nv21", "p010"):
		return frame.YUV420P
	case has("422", "411"):
		return frame.YUV422P
	}
	return frame.YUV444P
}

// filters makes frames of one rate, size and format, whatever the stream does later.
func (r *videoReader) filters() string {
	scale := fmt.Sprintf("scale=%d:%d:interl=-1:flags=bicubic+accurate_rnd+full_chroma_int:sws_dither=none", r.layout.width, r.layout.height)
	if !r.layout.format.IsRGB() { // the same range in and out leaves the samples alone
		scale += fmt.Sprintf(":in_range=%s:out_range=%[1]s", cmp.Or(r.tags.Range, frame.Limited))
	}
	return fmt.Sprintf("setpts=PTS-STARTPTS,fps=%d/%d:eof_action=pass,%s,format=%s", r.rate.Num, r.rate.Den, scale, r.layout.format)
}

func (r *videoReader) Read(dst *frame.Frame) error {
	err := r.rawReader.Read(dst)
	if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return err
	}
	failure, complaint := r.process.Wait(), r.process.Complaint()
	switch {
	case r.count == 0:
		return fmt.Errorf("cannot read this %s file: %w", r.kind.Name, cmp.Or(failure, complaint, errors.New("it has no frames")))
	case failure == nil && complaint != nil && r.kind.Class == filetype.Broadcast:
		r.notify(fmt.Sprintf("damaged parts were skipped or concealed (%v)", complaint))
	case failure != nil || complaint != nil:
		return fmt.Errorf("the video is damaged or cut short, and ends after frame %d: %w", r.count, cmp.Or(failure, complaint))
	}
	return err
}

// indexComesLast reports whether an MP4's media data precedes its "moov" box.
func indexComesLast(head []byte) bool {
	for len(head) >= 8 {
		size, name := int64(binary.BigEndian.Uint32(head)), string(head[4:8])
		if name == "mdat" || name == "moov" || size < 8 || size > int64(len(head)) {
			return name == "mdat"
		}
		head = head[size:]
	}
	return false
}
