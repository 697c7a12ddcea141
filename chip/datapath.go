package chip

import (
	"image"

	"github.com/microdisplay/microdisplay/enhance"
	"github.com/microdisplay/microdisplay/gammalut"
	"github.com/microdisplay/microdisplay/scaler"
)

// Input is how a chip reads its data pins.
type Input uint8

// The ways to read the pins. The first five are OLiGHTEK's data modes, by number.
const (
	YCbCr16  Input = iota // luma on the green pins, Cb and Cr by turns on the blue
	YCbCr24               // Cr, Y and Cb on the red, green and blue pins
	Mono                  // luma on the green pins
	RGB                   // as the pins are named
	YCbCr8                // Cb, Y, Cr, Y on the green pins
	GrayCode              // three 10-bit DAC codes
)

// Sync is how a chip finds the picture.
type Sync uint8

// The ways to find the picture.
const (
	SyncWithDE    Sync = iota // the later of DE and the blank counts
	SyncWithoutDE             // the blank counts alone
	SyncEmbedded              // BT.656 timing codes, then the blank counts
)

// Scan is how a chip lays fields on its rows.
type Scan uint8

// The scans.
const (
	Progressive Scan = iota
	Interlaced
	PseudoInterlaced // each line of a field fills two rows
)

// Pattern gives the colour at a point of a built-in picture of some size: as
// 8-bit levels, or as DAC codes on a chip that takes GrayCode.
type Pattern func(x, y int, size image.Point) [3]uint16

// Datapath is what a chip's registers make of its input, in the order of the stages.
type Datapath struct {
	Dark bool // nothing is lit, whatever the rest says

	Input                Input
	Sync                 Sync
	NegativeH, NegativeV bool        // the sync polarities that it expects
	Blank                image.Point // pixels and lines skipped after sync
	// BlankFromSyncStart counts Blank from the start of the sync pulses, not their end.
	BlankFromSyncStart bool

	Scan Scan
	// FieldFromPin takes a high pin for the second field, in place of the sync timing.
	FieldFromPin bool
	SwapFields   bool
	FieldOffset  int // lines by which the first field is moved down

	// In Stereo the array is refreshed only while the pin is at RefreshOn.
	Stereo, RefreshOn bool

	Levels                    enhance.Levels
	Pattern                   Pattern // replaces the picture, unless nil
	ScaleH, ScaleV            scaler.Ratio
	DoubleColumns, DoubleRows bool
	Curves                    [3]gammalut.Curve // 8-bit level to DAC code, offsets included

	Window           image.Rectangle
	MirrorH, MirrorV bool

	// Drive is how hard the OLED is worked, on the scale of the panel's optical data.
	Drive float64
	// LitLines is for how many line periods of a frame each row is lit; 0 means all.
	LitLines int

	// Registers names what a Diagnostic should point to.
	Registers DatapathRegisters
}

// DatapathRegisters names the fields that set parts of a Datapath.
type DatapathRegisters struct {
	Input, Sync, PolarityH, PolarityV, Scan, Columns, Rows string
}
