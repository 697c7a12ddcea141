// Package emagin models eMagin's SXGA (datasheet Rev 10) and SXGA120-R5
// (datasheet Rev B).
//
// These chips take Gray-coded DAC codes for every column of the array, so
// colour, gamma and padding are the host's work. Their Datapath.Drive is the
// OLED current as a share of the factory's setting.
package emagin

import (
	"image"
	"slices"

	"periph.io/x/conn/v3/physic"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/chip/internal/pattern"
	"github.com/microdisplay/microdisplay/gammalut"
	"github.com/microdisplay/microdisplay/internal/number"
	"github.com/microdisplay/microdisplay/stereo"
	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

// The two chips.
var (
	SXGA      = rev10.model("eMagin SXGA")
	SXGA120R5 = r5.model("eMagin SXGA120-R5")
)

var array = image.Pt(1292, 1036)

// Where the factory's values are in the EEPROM.
const (
	eepromSize      = 256
	eepromRegisters = 0x05 // the values of registers 00h–17h
	eepromDAOFFSET  = eepromRegisters + daoffset
	eepromIDRF      = eepromRegisters + idrf
	eepromTREFDIV   = eepromRegisters + 0x11
	eepromTEMPOFF   = eepromRegisters + 0x12
	eepromTEMPOUT   = eepromRegisters + 0x14
	eepromFormat    = 0x27 // R5 only
)

// These stand in for a module's own factory settings. By Rev 10's section 11.16,
// this IDRF gives the colour panel its rated 150 cd/m².
const (
	typicalIDRF    = 0x50
	typicalTEMPOUT = 114 // the R5's reading at room temperature
)

// revision holds what differs between the two chips.
type revision struct {
	registers *chip.Map
	isR5      bool
	maxIDRF   int
	minVSync  int
	patterns  []string       // by TPMODE; a name may repeat
	pictures  []chip.Pattern // the same
	sensor    sensor
}

const white = gammalut.MaxCode

var r5Patterns = []string{"white", "bars", "grey", "tiles", "columns", "rows", "grid", "dim"}

// The datasheets name the patterns but give no sizes: tiles and lines are assumed.
var (
	flat, grey    = pattern.Flat(white, white, white), pattern.GreySteps(white)
	tiles         = pattern.Checkerboard(64, 64, white)
	columns, rows = pattern.Checkerboard(1, 0, white), pattern.Checkerboard(0, 1, white)
)

func grid(x, y int, _ image.Point) [3]uint16 {
	level := uint16(white * number.Flag(x%2 == 0 || y%2 == 0))
	return [3]uint16{level, level, level}
}

var rev10 = &revision{
	registers: rev10Registers, maxIDRF: 0x9F, minVSync: 1,
	patterns: []string{"white", "grey", "tiles", "columns", "white", "grey", "tiles", "rows"},
	pictures: []chip.Pattern{flat, grey, tiles, columns, flat, grey, tiles, rows},
	sensor:   sensor{divider: 25, offset: 93, perDegree: 255.0 / 140, atZero: 60 * 255.0 / 140},
}

var r5 = &revision{
	registers: r5Registers, isR5: true, maxIDRF: 0xD8, minVSync: 3,
	patterns: r5Patterns,
	pictures: []chip.Pattern{flat, pattern.Bars(white), grey, tiles, columns, rows, grid, pattern.Flat(7, 7, 7)},
	sensor:   sensor{divider: 0x14, offset: typicalTEMPOUT + 61, perDegree: 0.966, atZero: 95},
}

func (r *revision) model(name string) *chip.Model {
	return &chip.Model{
		Name: name, Array: array, MaxCode: gammalut.MaxCode, Registers: r.registers,
		Addresses: [2]uint16{0x2E, 0x2F}, Sequential: true, MaxSerialClock: 400 * physic.KiloHertz,
		EEPROM: r.typicalEEPROM(), EEPROMAddresses: [2]uint16{0x53, 0x57},
		Limits: timing.Limits{
			MinClock: 12e6, MaxClock: 135e6, MinLineRate: 15.734e3, MaxLineRate: 80e3, MinFieldRate: 30, MaxFieldRate: 85,
			H: timing.AxisLimits{MaxActive: array.X, MinSync: 4, MinSyncToActive: 12, MinBlankPercent: 3},
			V: timing.AxisLimits{MinActive: 240, MaxActive: array.Y, MinSync: r.minVSync, MinSyncToActive: 4, MinBlankPercent: 1},
		},
		Modes:       []string{"sxga60", "sxga75", "hd720", "dvga", "dvga-interlaced"},
		Buses:       []wire.Bus{wire.RGB30, wire.RGB24, wire.FPGA24},
		Interleaves: []stereo.Interleave{stereo.ByFrame, stereo.ByLine},
		Patterns:    withoutRepeats(r.patterns),
		Controls: map[string][]string{
			"luminance": {"IDRF", "DIMCTL"}, "shift": {"TOPPOS", "BOTPOS"}, "mirror": {"HSCAN", "VSCAN"},
			"test-pattern": {"TPMODE"}, "stereo": {"3D-MODE"},
		},
		NewLogic: func() chip.Logic { return &logic{revision: r} },
		Plan:     r.plan,
	}
}

func withoutRepeats(names []string) (unique []string) {
	for i, name := range names {
		if slices.Index(names, name) == i {
			unique = append(unique, name)
		}
	}
	return unique
}

func (r *revision) typicalEEPROM() []byte {
	eeprom, reset := make([]byte, eepromSize), r.registers.Reset()
	copy(eeprom[eepromRegisters:], reset.Bytes[:0x18])
	eeprom[eepromIDRF], eeprom[eepromTREFDIV], eeprom[eepromTEMPOFF] = typicalIDRF, byte(r.sensor.divider), byte(r.sensor.offset)
	if r.isR5 {
		eeprom[eepromTEMPOUT], eeprom[eepromFormat] = typicalTEMPOUT, 1
	}
	return eeprom
}

// current returns the OLED current that an IDRF value sets, in units of the chip's reference.
func current(idrf int) float64 { return max(float64(idrf>>5)-0.5, 0) + float64(idrf&31)/32 }

// drive returns the current as a share of the factory's setting.
func drive(idrf, dimctl int, eeprom []byte) float64 {
	factory := current(int(eeprom[eepromIDRF]))
	if factory == 0 {
		factory = current(typicalIDRF)
	}
	return current(idrf) / factory * float64(dimctl) / 100
}
