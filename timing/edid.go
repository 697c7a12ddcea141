package timing

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
)

// EDID returns a 128-byte EDID 1.4 block whose only timing is the mode. bits is
// the width of the link: 24, or 30 for ten bits a colour over DisplayPort.
//
// Everything in it asks a source to leave the bytes alone. With no CTA extension
// the sink is a monitor, which gets full-range RGB; sRGB colours and no physical
// size give a desktop no cause to correct colour or to scale.
func (m Mode) EDID(bits int) ([]byte, error) {
	input, ok := map[int]byte{24: 0xA1, 30: 0xB5}[bits] // digital; 8 bits by DVI, or 10 by DisplayPort
	if !ok {
		return nil, fmt.Errorf("an EDID describes a link of 24 or 30 bits, not %d", bits)
	}
	detailed, err := m.detailedTiming()
	if err != nil {
		return nil, err
	}

	e := make([]byte, 128)
	copy(e, "\x00\xFF\xFF\xFF\xFF\xFF\xFF\x00")
	const x = 'X' - '@' // the maker is "XXX": this project has no registered name
	binary.BigEndian.PutUint16(e[8:], x<<10|x<<5|x)
	// Desktops remember settings by product code, so each timing gets its own.
	binary.LittleEndian.PutUint16(e[10:], uint16(crc32.ChecksumIEEE(detailed)))
	e[16], e[17] = 0xFF, 2020-1990 // a model year, fixed so that the block is always the same
	e[18], e[19] = 1, 4
	e[20] = input
	e[23] = 220 - 100 // gamma 2.2
	e[24] = 0x06      // RGB only, sRGB, and the first timing is native
	for i, xy := range [8]float64{0.64, 0.33, 0.30, 0.60, 0.15, 0.06, 0.3127, 0.3290} {
		code := int(math.Round(xy * 1024))
		e[25+i/4] |= byte(code&3) << (6 - 2*(i%4))
		e[27+i] = byte(code >> 2)
	}
	for i := 38; i < 54; i++ {
		e[i] = 1 // no standard timings
	}
	copy(e[54:], detailed)
	copy(e[72:], "\x00\x00\x00\xFC\x00microdisplay\n") // the product's name
	e[90+3], e[108+3] = 0x10, 0x10                     // unused descriptors
	for _, b := range e[:127] {
		e[127] -= b
	}
	return e, nil
}

// detailedTiming returns the 18-byte descriptor (VESA E-EDID 1.4, section 3.10.2).
func (m Mode) detailedTiming() ([]byte, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	h, v := m.H, m.V
	clock := int((m.Clock + 5000) / 10000)
	// edid-decode takes a clock under 10 MHz, or a porch of nothing, for a damaged block.
	for _, field := range []struct {
		name               string
		value, least, most int
	}{
		{"clock in kHz", 10 * clock, 10_000, 655_350},
		{"width", h.Active, 1, 4095},
		{"horizontal blanking", h.Blank(), 1, 4095},
		{"horizontal front porch", h.Front, 1, 1023},
		{"horizontal sync pulse", h.Sync, 1, 1023},
		{"horizontal back porch", h.Back, 1, 4093},
		{"height", v.Active, 1, 4095},
		{"vertical blanking", v.Blank(), 1, 4095},
		{"vertical front porch", v.Front, 1, 63},
		{"vertical sync pulse", v.Sync, 1, 63},
		{"vertical back porch", v.Back, 1, 4093},
	} {
		if field.value < field.least || field.value > field.most {
			return nil, fmt.Errorf("the %s is %d, and an EDID holds %d to %d: change the timing, or set it as a modeline",
				field.name, field.value, field.least, field.most)
		}
	}
	flags := byte(0x18) // separate digital syncs
	if m.Interlaced {
		flags |= 0x80
	}
	if !v.Negative {
		flags |= 0x04
	}
	if !h.Negative {
		flags |= 0x02
	}
	return []byte{
		byte(clock), byte(clock >> 8),
		byte(h.Active), byte(h.Blank()), byte(h.Active>>8<<4 | h.Blank()>>8),
		byte(v.Active), byte(v.Blank()), byte(v.Active>>8<<4 | v.Blank()>>8),
		byte(h.Front), byte(h.Sync), byte(v.Front&15<<4 | v.Sync&15),
		byte(h.Front>>8<<6 | h.Sync>>8<<4 | v.Front>>4<<2 | v.Sync>>4),
		0, 0, 0, 0, 0, // no size and no borders
		flags,
	}, nil
}
