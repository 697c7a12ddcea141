package emagin_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/chip/emagin"
	"github.com/microdisplay/microdisplay/chip/internal/chiptest"
	"github.com/microdisplay/microdisplay/wire"
)

// SXGA120-R5 Rev B, Appendix D, with an IDRF and a DIMCTL of our choice.
func TestR5TakesItsRecommendedSettingsWithoutComplaint(t *testing.T) {
	r, eeprom := powerOn(t, emagin.SXGA120R5), make([]byte, 256)
	eeprom[0x0C] = 0x50
	require.NoError(t, r.LoadEEPROM(eeprom))
	require.NoError(t, r.Dev.Tx([]byte{0x01, 0x03, 0x00, 0x06, 0x06, 0x10, 0x44, 0x50, 0x20, 0x00, 0x02, 0x0F, 0x00, 0x0D, 0x00, 0x50, 0x64, 0x19, 0x1A, 0x10}, nil))
	require.NoError(t, r.Dev.Tx([]byte{0x15, 0x00, 0x00, 0x44, 0x00, 0x00, 0x3D, 0x99, 0x99, 0x03, 0x00}, nil))
	r.Write(0x1F, 0xFF) // section 10.31: any data clears the flags
	require.False(t, r.Frames(1).Dark)
	require.Empty(t, r.Diagnostics())
}

// SXGA120-R5 Rev B, section 10.16: its table is in units of the luminance at 30h.
func TestIDRFFollowsTheTableAndStopsAtD8(t *testing.T) {
	r, eeprom := powerOn(t, emagin.SXGA120R5), make([]byte, 256)
	eeprom[0x14] = 0x30
	require.NoError(t, r.LoadEEPROM(eeprom))
	for idrf, want := range map[byte]float64{0: 0, 0x10: 0.5, 0x20: 0.5, 0x30: 1, 0x40: 1.5, 0x70: 3, 0x80: 3.5, 0xD8: 6.25, 0xFF: 6.25} {
		r.Write(0x10, 100, 0x0F, idrf)
		require.InDelta(t, want, r.Frames(1).Drive, 1e-9, "%02Xh", idrf)
	}
}

// SXGA120-R5 Rev B, sections 8.4.4, 8.4.7 and 8.6.
func TestVCOMMODEDecidesWhetherDimmingAndTheGammaSensorWork(t *testing.T) {
	for mode, want := range []struct{ drive, volts float64 }{{0.25, 1.839}, {0.25, 0}, {1, 0}} {
		r := powerOn(t, emagin.SXGA120R5)
		r.Write(0x0C, byte(mode), 0x0F, 0x30, 0x10, 50)
		volts, _ := r.VGN()
		require.InDelta(t, want.drive, r.Frames(1).Drive, 1e-9, mode)
		require.InDelta(t, want.volts, volts, 1e-9, mode)
	}
}

// SXGA120-R5 Rev B, section 9 and Table 5-3.
func TestR5sVGNNeverPassesTwoAndAHalfVolts(t *testing.T) {
	r := powerOn(t, emagin.SXGA120R5)
	r.Write(0x0B, 0x07)
	volts, _ := r.VGN()
	require.InDelta(t, 2.5, volts, 1e-9)
	require.Equal(t, []chip.Kind{chip.ReadOnlyWrite}, r.Kinds())
}

// SXGA120-R5 Rev B, section 10.25.
func TestROWRESETIn3DCoversEitherHalfOfTheDuty(t *testing.T) {
	const lines = 1066
	for _, c := range []struct {
		dispmode, low, high byte
		byLine              bool
		duty                float64
	}{
		{0x00, 100, 0x10, false, 200.0 / lines},
		{0x10, 100, 0x00, true, 200.0 / lines},
		{0x10, 100, 0x00, false, 200.0 / (2 * lines)},
		{0x10, 0xFF, 0x03, false, 0.5},
		{0x10, 100, 0x10, false, (lines + 200.0) / (2 * lines)},
		{0x10, 0xFF, 0x13, false, 1},
		{0x10, 0, 0x10, false, 0}, // always lit
	} {
		r := powerOn(t, emagin.SXGA120R5)
		r.Signal.PinByLine = c.byLine
		r.Write(0x02, c.dispmode, 0x18, c.low, 0x19, c.high)
		require.InDelta(t, c.duty, float64(r.Frames(1).LitLines)/lines, 1e-9, "%+v", c)
	}
}

// SXGA Rev 10, section 11.2: SET_FIELD says which field it is while ENABLE is active.
func TestTheFieldFollowsENABLEsActiveLevel(t *testing.T) {
	for vinmode, swapped := range map[byte]bool{0x03: false, 0x07: true, 0x0B: true, 0x0F: false} {
		r := chiptest.New(t, emagin.SXGA, "dvga-interlaced", wire.RGB30)
		r.Write(0x01, vinmode, 0x02, 0x0C)
		require.Equal(t, swapped, r.Frames(1).SwapFields, "%02Xh", vinmode)
	}
}

// SXGA Rev 10, section 9.3.1.
func TestAFieldHasAtMost512Rows(t *testing.T) {
	r := chiptest.New(t, emagin.SXGA, "dvga-interlaced", wire.RGB30)
	r.Signal.Mode.Name, r.Signal.Mode.V.Active = "", 512
	r.Signal.Mode.Clock *= 2
	r.Write(0x02, 0x04)
	r.Frames(1)
	require.NotContains(t, r.Kinds(), chip.TimingViolation)
	r.Signal.Mode.V.Active++
	r.Frames(1)
	require.Contains(t, r.Kinds(), chip.TimingViolation)
}

// Firmware writes its module's TREFDIV and TEMPOFF, and then applies the datasheet's formula.
func TestTheTemperatureFormulasHoldForAModulesOwnEEPROM(t *testing.T) {
	const trefdiv, tempoff, atFactory = 0x16, 120 + 61, 120
	for model, celsius := range map[*chip.Model]func(float64) float64{
		emagin.SXGA:      func(tempout float64) float64 { return 140.0/255*tempout - 60 },
		emagin.SXGA120R5: func(tempout float64) float64 { return (tempout-95)/0.966 - 2*(atFactory-114) },
	} {
		r, eeprom := powerOn(t, model), make([]byte, 256)
		eeprom[0x16], eeprom[0x17], eeprom[0x19] = trefdiv, tempoff, atFactory
		require.NoError(t, r.LoadEEPROM(eeprom))
		r.Write(0x11, trefdiv, 0x12, tempoff)
		r.SetTemperature(45)
		r.Frames(1)
		require.InDelta(t, 45, celsius(float64(r.Read(0x14))), 0.6, model.Name)
	}
}
