package svga050

import (
	"fmt"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/chip/internal/olightek"
)

var (
	bit, bits = chip.Bit, chip.Bits

	patterns = []string{"bars", "grey", "tiles", "columns", "rows", "grid"}
	colours  = []string{"RED", "GREEN", "BLUE"}
)

type fields = []chip.Field

// registers is the register map of the datasheet's section 4. The names are mostly ours.
var registers = chip.NewMap(append([]chip.Register{
	{Address: 0x00, Name: "REVISION", Doc: "chip revision", Access: chip.ReadOnly, Fields: fields{bits("REVISION", 2, 0)}},
	{Address: 0x01, Name: "INPUT", Doc: "input video type", Reset: 0x34, Fields: fields{
		bits("DATA_MODE", 6, 4, olightek.DataModes...),
		bits("SYNC_MODE", 3, 2, "embedded", "external with DE", chip.DoNotUse, "external without DE"),
		bits("SCAN_MODE", 1, 0, "progressive", "interlaced", chip.DoNotUse, "pseudo-interlaced"),
	}},
	{Address: 0x02, Name: "SYNC", Doc: "sync polarity and 3D", Fields: fields{
		bit("STEREO", 5, olightek.OffOn...),
		bit("STEREO_REFRESH", 2, "while the 3D pin is low", "while the 3D pin is high"),
		bit("V_POLARITY", 1, olightek.Polarities...),
		bit("H_POLARITY", 0, olightek.Polarities...),
	}},
	{Address: 0x03, Name: "V_BLANK", Doc: "lines skipped from the start of sync"},
	{Address: 0x04, Name: "H_BLANK", Doc: "pixels skipped from the start of sync"},
	{Address: 0x05, Name: "H_START", Doc: "start of active video", Reset: 0x01, Fields: fields{bits("SAV_OFFSET", 1, 0, olightek.SAVOffsets...)}},
	{Address: 0x06, Name: "V_START", Doc: "start of the odd field", Fields: fields{
		bits("FIELD_OFFSET", 1, 0, "with the even field", "1 line after", chip.DoNotUse, "1 line before"),
	}},
	{Address: 0x07, Name: "SCALE", Doc: "NTSC and PAL downscaling", Fields: fields{
		bit("V_SCALE", 2, "1:1", "6:5"),
		bits("H_SCALE", 1, 0, "1:1", "11:10", "9:8"),
	}},
	{Address: 0x08, Name: "BRIGHTNESS", Doc: "added to each level; 80h is neutral", Reset: 0x80},
	{Address: 0x09, Name: "CONTRAST", Doc: "gain; 80h is neutral", Reset: 0x80},
	{Address: 0x0F, Name: "POWER", Doc: "power-down", Fields: fields{
		bit("PDOWN", 7, olightek.Power...),
		bit("BSGENPD", 4, olightek.Power...).Stored(), // feeds only the discharge current
		bit("RDACPD", 3, olightek.Power...),
		bit("RAMPPD", 2, olightek.Power...),
		bit("VCOMPD", 1, olightek.Power...),
		bit("TSENPD", 0, olightek.Power...),
	}},
	{Address: 0x10, Name: "DISPLAY", Doc: "display off, and scan direction", Reset: 0x04, Fields: fields{
		bit("DISPOFF", 2, "display on", "display off"),
		bit("V_MIRROR", 1, "top to bottom", "bottom to top"),
		bit("H_MIRROR", 0, "left to right", "right to left"),
	}},
	{Address: 0x11, Name: "LEFT", Doc: "left margin", Reset: 2},
	{Address: 0x12, Name: "RIGHT", Doc: "right margin", Reset: 2},
	{Address: 0x13, Name: "TOP", Doc: "top margin", Reset: 2},
	{Address: 0x14, Name: "BOTTOM", Doc: "bottom margin", Reset: 2},
	{Address: 0x16, Name: "DAOFFSET", Doc: "DAC offset; 80h is none", Reset: 0x0C, Fields: fields{bits("DAOFFSET", 7, 0).Stored()}},
	{Address: 0x17, Name: "BIAS_CURRENT", Doc: "pixel discharge current", Reset: 0x01, Fields: fields{bits("BIAS", 1, 0, "off", "0.5 nA", "1 nA").Stored()}},
	{Address: 0x18, Name: "BIAS_CONTROL", Doc: "pixel discharge", Fields: fields{bit("BIAS_EN", 0, olightek.OffOn...).Stored()}},
	{Address: 0x19, Name: "VCOM", Doc: "cathode voltage; lower is brighter", Reset: 0xFF},
	{Address: 0x1D, Name: "TEMPERATURE", Doc: "°C = 0.47 × value − 40", Access: chip.ReadOnly},
	{Address: 0x4A, Name: "TEST", Doc: "built-in test pattern", Fields: fields{bits("PATTERN", 2, 0, append([]string{"off"}, patterns...)...)}},
	{Address: 0x4B, Name: "LINE_WIDTH", Doc: "width of the pattern's lines", Reset: 2},
	{Address: 0x4C, Name: "LINE_SPACE", Doc: "space between the pattern's lines", Reset: 3},
	{Address: 0x4D, Name: "LINE_COLOUR", Doc: "the pattern's colours: red 4, green 2, blue 1", Reset: 0x07, Fields: fields{
		bits("BACKGROUND", 6, 4),
		bits("FOREGROUND", 2, 0),
	}},

	reserved(0x0A, 0x4A), reserved(0x0B, 0x5A), reserved(0x15, 0x44),
	reserved(0x1A, 0x1D), reserved(0x1B, 0x74), reserved(0x1C, 0xFF),
}, wideRegisters()...))

func reserved(address, reset byte) chip.Register {
	return chip.Register{Address: address, Name: fmt.Sprintf("RESERVED_%02X", address), Reset: reset, Access: chip.Reserved}
}

func knotName(n int) string { return fmt.Sprintf("LUT%d", n) }

// wideRegisters returns the gamma table and the offsets, each low byte first.
func wideRegisters() (list []chip.Register) {
	add := func(address int, name, doc string, width uint8, reset int) {
		list = append(list,
			chip.Register{Address: byte(address), Name: name + "_L", Doc: doc, Reset: byte(reset)},
			chip.Register{Address: byte(address + 1), Name: name + "_H", Reset: byte(reset >> 8), Fields: fields{bits(name+"_H", width-9, 0)}})
	}
	for n := range 17 {
		add(0x20+2*n, knotName(n), fmt.Sprintf("DAC code at level %d", 16*n), uint8(9+n/16), 32*n)
	}
	for i, colour := range colours {
		add(0x44+2*i, colour+"_OFFSET", "added to each DAC code; 100h is neutral", 9, neutralOffset)
	}
	return list
}
