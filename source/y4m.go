package source

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/microdisplay/microdisplay/frame"
)

const y4mMarker = "FRAME"

// y4mReader reads the frames of a YUV4MPEG2 stream.
type y4mReader struct {
	y4mHeader
	in     *input
	count  int
	stored []byte         // one frame as it stands in the stream, if that needs converting
	narrow *[1 << 16]byte // deep samples to 8 bits
}

func openY4M(in *input, opts Options) (Source, error) {
	line, err := in.ReadSlice('\n')
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		return nil, fmt.Errorf("the Y4M header is over the limit of %d KiB", maxY4MHeader>>10)
	case errors.Is(err, io.EOF):
		return nil, errors.New("the Y4M header is cut short")
	case err != nil:
		return nil, err
	}
	header, err := parseY4MHeader(string(line))
	if err != nil {
		return nil, err
	}
	header.rate = cmp.Or(header.rate, opts.Rate)
	r := &y4mReader{y4mHeader: header, in: in}
	if r.depth > 8 {
		r.narrow = narrowingTable(r.depth, cmp.Or(opts.Range, r.tags.Range))
	}
	info := Info{Width: r.width, Height: r.height, Rate: r.rate}
	// The count is known if every FRAME line is as long as the first.
	if rest := in.size - int64(len(line)); rest > 0 {
		next, _ := in.Peek(in.Buffered())
		if step := int64(bytes.IndexByte(next, '\n') + 1 + r.storedFrame()); rest%step == 0 {
			info.Frames = int(rest / step)
		}
	}
	return &basic{Reader: r, info: info}, nil
}

// narrowingTable rounds to 8 bits. ITU-R BT.2100 (table 9) scales limited-range
// codes by a power of two, and full-range ones so that the top code is white.
func narrowingTable(depth int, sampleRange frame.Range) *[1 << 16]byte {
	var table [1 << 16]byte
	top := 1<<depth - 1
	for code := range table {
		narrow := (code + 1<<(depth-9)) >> (depth - 8)
		if sampleRange == frame.Full {
			narrow = (code*255 + top/2) / top
		}
		table[code] = byte(min(narrow, 255))
	}
	return &table
}

func (r *y4mReader) Read(dst *frame.Frame) error {
	order, err := r.readMarker()
	if err != nil {
		return err
	}
	dst.Reshape(r.format, r.width, r.height)
	dst.Tags, dst.Duration = r.tags, r.rate.Time(1)
	dst.FieldOrder = order

	memory, direct := dst.Bytes(), r.depth == 8 && !r.quarterChroma && !r.alpha
	if !direct {
		if r.stored == nil {
			r.stored = make([]byte, r.storedFrame())
		}
		memory = r.stored
	}
	switch n, err := io.ReadFull(r.in, memory); {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return &truncatedError{r.count + 1, n, len(memory)}
	case err != nil:
		return err
	}
	r.count++
	if !direct {
		r.convert(dst)
	}
	return nil
}

// readMarker reads a FRAME line and returns that frame's field order.
func (r *y4mReader) readMarker() (frame.FieldOrder, error) {
	line, err := r.in.ReadSlice('\n')
	ended := errors.Is(err, io.EOF)
	switch shared := min(len(line), len(y4mMarker)); {
	case ended && len(line) == 0 && r.count == 0:
		return 0, errors.New("the Y4M stream has a header but no frames")
	case ended && len(line) == 0:
		return 0, io.EOF
	case string(line[:shared]) != y4mMarker[:shared]:
		return 0, fmt.Errorf("frame %d does not begin with %s: the stream is damaged, or its header gives the wrong size or layout",
			r.count+1, y4mMarker)
	case ended:
		return 0, &truncatedError{r.count + 1, 0, r.storedFrame()}
	case errors.Is(err, bufio.ErrBufferFull):
		return 0, fmt.Errorf("the header of frame %d is over the limit of %d KiB", r.count+1, maxY4MHeader>>10)
	case err != nil:
		return 0, err
	}
	if _, value, ok := bytes.Cut(line, []byte(" I")); ok && r.mixed {
		return y4mFieldOrder(value[0]), nil // at worst the newline
	}
	return r.tags.FieldOrder, nil
}

// convert turns the stored frame into one of the formats that a Frame has.
func (r *y4mReader) convert(dst *frame.Frame) {
	stored, pix := r.stored, dst.Bytes()
	switch {
	case r.depth > 8:
		for i := range pix {
			pix[i] = r.narrow[binary.LittleEndian.Uint16(stored[2*i:])]
		}
	case r.alpha:
		alpha := stored[len(pix):]
		for plane, black := range [3]int{blackLuma(dst.Range), 128, 128} {
			for i, a := range alpha {
				dst.Planes[plane].Pix[i] = byte((int(stored[i])*int(a) + black*(255-int(a)) + 127) / 255)
			}
			stored = stored[len(alpha):]
		}
	default: // 4:1:1
		stored = stored[copy(dst.Planes[0].Pix, stored):]
		for plane := 1; plane < 3; plane++ {
			for y := range r.height {
				row := dst.Row(plane, y)
				for x := range row {
					row[x] = stored[x/2]
				}
				stored = stored[r.storedRow(plane):]
			}
		}
	}
}

func blackLuma(r frame.Range) int {
	if r == frame.Full {
		return 0
	}
	return 16
}
