package source

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/microdisplay/microdisplay/frame"
)

// maxY4MHeader is the longest stream header or FRAME line that is read.
const maxY4MHeader = 4 << 10

// y4mHeader is the first line of a YUV4MPEG2 stream.
type y4mHeader struct {
	width, height int
	rate          frame.Rate
	tags          frame.Tags
	format        frame.Format // as delivered
	depth         int          // bits a sample
	quarterChroma bool         // 4:1:1, delivered as 4:2:2
	alpha         bool         // a fourth plane follows
	mixed         bool         // each FRAME line gives its own field order
}

func parseY4MHeader(line string) (y4mHeader, error) {
	h := y4mHeader{format: frame.YUV420P, depth: 8}
	seen := map[byte]bool{}
	for field := range strings.FieldsSeq(strings.TrimPrefix(line, "YUV4MPEG2")) {
		if err := h.set(field[0], field[1:]); err != nil {
			return h, fmt.Errorf("the Y4M header's field %.40q %w", field, err)
		}
		seen[field[0]] = true
	}
	if !seen['W'] || !seen['H'] {
		return h, errors.New("the Y4M header lacks the W or H field that gives the picture's size")
	}
	return h, frame.CheckSize(h.width, h.height)
}

// set takes one field. Unknown ones are skipped, as the format asks.
func (h *y4mHeader) set(tag byte, value string) (err error) {
	switch tag {
	case 'W':
		h.width, err = parseCount(value)
	case 'H':
		h.height, err = parseCount(value)
	case 'F':
		h.rate, err = parseRatio(value)
	case 'A':
		var aspect frame.Rate
		aspect, err = parseRatio(value)
		h.tags.PixelAspect = aspect.Hz()
		if aspect.Num > maxPixelAspect*aspect.Den || aspect.Den > maxPixelAspect*aspect.Num {
			err = fmt.Errorf("is not a pixel shape between 1:%d and %[1]d:1", maxPixelAspect)
		}
	case 'I':
		if len(value) != 1 || !strings.ContainsAny(value, "ptbm?") {
			return errors.New("is not one of Ip, It, Ib and Im")
		}
		h.tags.FieldOrder, h.mixed = y4mFieldOrder(value[0]), value == "m"
	case 'C':
		err = h.setColourSpace(value)
	case 'X':
		switch strings.ToUpper(value) {
		case "COLORRANGE=FULL":
			h.tags.Range = frame.Full
		case "COLORRANGE=LIMITED":
			h.tags.Range = frame.Limited
		}
	}
	return err
}

// maxPixelAspect is far beyond any real pixel shape.
const maxPixelAspect = 100

func y4mFieldOrder(letter byte) frame.FieldOrder {
	switch letter {
	case 't', 'T':
		return frame.TopFirst
	case 'b', 'B':
		return frame.BottomFirst
	}
	return frame.Progressive
}

var y4mColourSpace = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:420(?:jpeg|mpeg2|paldv)|411|444alpha|(?:420|422|444|mono)(?:p?(9|10|12|14|16))?)$`)
})

func (h *y4mHeader) setColourSpace(name string) error {
	match := y4mColourSpace().FindStringSubmatch(name)
	if match == nil {
		return errors.New("is not a layout that can be read: use 420, 411, 422, 444 or mono, of 8 to 16 bits")
	}
	h.format = map[string]frame.Format{
		"420": frame.YUV420P, "411": frame.YUV422P, "422": frame.YUV422P, "444": frame.YUV444P, "mon": frame.Gray,
	}[name[:3]]
	h.quarterChroma, h.alpha, h.depth = name == "411", name == "444alpha", 8
	if depth, err := strconv.Atoi(match[1]); err == nil {
		h.depth = depth
	}
	return nil
}

// storedRow returns the bytes that one row of a plane takes in the stream.
func (h *y4mHeader) storedRow(plane int) int {
	samples, _ := h.format.PlaneSize(plane, h.width, h.height)
	if h.quarterChroma && plane > 0 {
		samples = (samples + 1) / 2
	}
	return samples * ((h.depth + 7) / 8)
}

// storedFrame returns the bytes that follow each FRAME line.
func (h *y4mHeader) storedFrame() (size int) {
	for plane := range h.format.Planes() {
		_, rows := h.format.PlaneSize(plane, h.width, h.height)
		size += rows * h.storedRow(plane)
	}
	if h.alpha {
		size += h.width * h.height
	}
	return size
}

func parseCount(text string) (int, error) {
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0, errors.New("needs a whole number below 2³¹")
	}
	return int(n), nil
}

// parseRatio reads N:D or N/D. A zero on either side means unknown.
func parseRatio(text string) (frame.Rate, error) {
	top, bottom, _ := strings.Cut(strings.Replace(text, "/", ":", 1), ":")
	num, errNum := parseCount(top)
	den, errDen := parseCount(bottom)
	if errNum != nil || errDen != nil {
		return frame.Rate{}, errors.New("needs a ratio such as 30000:1001")
	}
	return frame.NewRate(int64(num), int64(den)), nil
}
