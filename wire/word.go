package wire

import (
	"bufio"
	"fmt"
	"io"
)

// Word is the state of the pins at one clock, as a clocked or hex stream holds it.
//
// The data pins are bits 29–0 on [RGB30], with red at the top. On every other
// bus the R pins are bits 23–16, the G pins 15–8 and the B pins 7–0: [YCbCr24]
// puts Cr, Y and Cb on them, [YUYV422] luma on G and chroma on B, and the
// 8-bit buses use G alone.
//
// This is version 1 of the format, in which bits 63–37 are 0. A reader refuses
// any other word, so a later version can mark itself there.
type Word uint64

// The control pins, at their electrical levels.
const (
	PinHS     Word = 1 << (32 + iota)
	PinVS          // changes together with the leading edge of HS, or half a line after it
	PinDE          // high on active pixels
	PinStereo      // OLiGHTEK's 3D pin; eMagin's ENABLE, which also marks the field
	PinClock       // DDR only: 1 if the word is taken on a rising edge, 0 on a falling one
)

const (
	wordBytes    = 8
	dataPins     = PinHS - 1
	reservedBits = ^(PinClock<<1 - 1)
)

func wordAt(words []byte, i int) Word { return Word(little.Uint64(words[i*wordBytes:])) }

// wordSource hands out a stream's words in batches.
type wordSource struct {
	in *bufio.Reader
}

func newWordSource(r io.Reader, encoding Encoding) wordSource {
	if encoding == Hex {
		r = newHexReader(r)
	}
	return wordSource{bufio.NewReaderSize(r, readSize)}
}

// next returns from one to limit words, valid until the next call. At the end
// of the stream, any part of a word is left in s.in.
func (s wordSource) next(limit int) ([]byte, error) {
	if _, err := s.in.Peek(wordBytes); err != nil {
		return nil, err
	}
	words, _ := s.in.Peek(min(s.in.Buffered()/wordBytes, limit) * wordBytes) // cannot fail: they are buffered
	_, _ = s.in.Discard(len(words))
	return words, nil
}

func reservedBitsError(w Word, index int) error {
	return fmt.Errorf("word %d is %016x, but a version 1 clocked stream has 0 in bits 63 to 37: check the format, and that words are 64 bits, little-endian",
		index, uint64(w))
}

// runLength returns how many words have the first one's control pins, the clock aside.
func runLength(words []byte) int {
	const compared = ^uint64(dataPins | PinClock)
	first := little.Uint64(words)
	i := 0
	for ; i+64 <= len(words); i += 64 {
		w := (*[64]byte)(words[i : i+64])
		front := (little.Uint64(w[0:]) ^ first) | (little.Uint64(w[8:]) ^ first) | (little.Uint64(w[16:]) ^ first) | (little.Uint64(w[24:]) ^ first)
		back := (little.Uint64(w[32:]) ^ first) | (little.Uint64(w[40:]) ^ first) | (little.Uint64(w[48:]) ^ first) | (little.Uint64(w[56:]) ^ first)
		if (front|back)&compared != 0 {
			break
		}
	}
	for i < len(words) && (little.Uint64(words[i:])^first)&compared == 0 {
		i += wordBytes
	}
	return i / wordBytes
}
