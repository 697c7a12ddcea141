package emagin_test

import (
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/chip/emagin"
	"github.com/microdisplay/microdisplay/chip/internal/chiptest"
	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

func powerOn(t *testing.T, model *chip.Model) *chiptest.Rig {
	t.Helper()
	return chiptest.New(t, model, "sxga60", wire.RGB30)
}

func TestResetValues(t *testing.T) {
	want := map[byte]byte{
		0x01: 0x03, 0x02: 0x20, 0x03: 6, 0x04: 6, 0x05: 0x10, 0x06: 0x44, 0x08: 0x20, 0x0A: 1, 0x0D: 0x0D, 0x0E: 0x51,
		0x0F: 0x30, 0x10: 0x64, 0x11: 0x1E, 0x12: 0x88, 0x13: 0xFF,
	}
	powerOn(t, emagin.SXGA).Holds(want)
	maps.Copy(want, map[byte]byte{0x00: 5, 0x0B: 0x08, 0x0F: 0, 0x10: 1, 0x11: 0x17, 0x12: 0x3A, 0x1A: 0x3D, 0x1B: 0x99, 0x1C: 0x99, 0x1D: 3, 0x2E: 0xFF})
	powerOn(t, emagin.SXGA120R5).Holds(want)
}

func TestSoftwareResetHoldsTheDefaultsUntilItIsCleared(t *testing.T) {
	r := powerOn(t, emagin.SXGA)
	r.Write(0x03, 9, 0x01, 0x20, 0x04, 9)
	require.Equal(t, []byte{0x23, 6, 6}, []byte{r.Read(0x01), r.Read(0x03), r.Read(0x04)})
	r.Write(0x01, 0x03, 0x04, 9)
	require.EqualValues(t, 9, r.Read(0x04))
}

func TestPowerDown(t *testing.T) {
	for model, wakes := range map[*chip.Model]bool{emagin.SXGA: true, emagin.SXGA120R5: false} {
		r := powerOn(t, model)
		r.Write(0x02, 0, 0x15, 0x80)
		require.True(t, r.Frames(1).Dark)
		r.Read(0x00)
		require.Equal(t, !wakes, r.Frames(1).Dark, model.Name)
	}
}

func TestI2CPDFreezesTheInterfaceUntilReset(t *testing.T) {
	r := powerOn(t, emagin.SXGA)
	r.Write(0x02, 0, 0x15, 0x01)
	require.ErrorIs(t, r.Dev.Tx([]byte{0x02, 0x20}, nil), chip.ErrNoAcknowledge)
	require.False(t, r.Frames(1).Dark, "the picture goes on")
	r.Reset()
	require.EqualValues(t, 0x20, r.Read(0x02))
}

func TestTheEEPROMIsReadButNeverWritten(t *testing.T) {
	r, dump, read := powerOn(t, emagin.SXGA120R5), make([]byte, 256), make([]byte, 3)
	copy(dump[0x13:], []byte{1, 0x38, 3})
	require.NoError(t, r.LoadEEPROM(dump))
	require.ErrorContains(t, r.LoadEEPROM(dump[:9]), "256 bytes, not 9")
	require.NoError(t, r.Dev.Bus.Tx(0x53, []byte{0x14, 0xEE}, nil))
	require.NoError(t, r.Dev.Bus.Tx(0x53, []byte{0x13}, read))
	require.Equal(t, []byte{1, 0x38, 3}, read)
	require.Equal(t, []chip.Kind{chip.EEPROMWrite}, r.Kinds())
	require.ErrorIs(t, r.Dev.Bus.Tx(0x57, nil, read), chip.ErrNoAcknowledge)

	r.Write(0x0F, 0x38, 0x10, 100)
	require.InDelta(t, 1, r.Frames(1).Drive, 1e-9, "the factory's IDRF gives the rated luminance")
}

func TestTemperatureFollowsTheDatasheetsLinesAtItsUpdatePeriod(t *testing.T) {
	r := powerOn(t, emagin.SXGA)
	r.Write(0x11, 25, 0x12, 93, 0x13, 9)
	r.SetTemperature(80)
	r.Frames(1)
	require.EqualValues(t, 255, r.Read(0x14)) // 140/255 × 255 − 60
	r.SetTemperature(-32)
	r.Frames(9)
	require.EqualValues(t, 255, r.Read(0x14))
	r.Frames(1)
	require.EqualValues(t, 51, r.Read(0x14))

	r = powerOn(t, emagin.SXGA120R5)
	r.Write(0x11, 0x14, 0x12, 114+61)
	r.SetTemperature(60)
	r.Frames(1)
	require.InDelta(t, 60, (float64(r.Read(0x14))-95)/0.966, 0.6)
}

func TestTheGammaSensor(t *testing.T) {
	r := powerOn(t, emagin.SXGA)
	for value, want := range map[byte]float64{0x08: 1.839, 0x0F: 2.5, 0x07: 5} {
		r.Write(0x0B, value)
		volts, ok := r.VGN()
		require.True(t, ok)
		require.InDelta(t, want, volts, 1e-9)
	}
}

func TestR5CountsItsInputEvery64Frames(t *testing.T) {
	r, counts := powerOn(t, emagin.SXGA120R5), make([]byte, 4)
	r.Frames(1)
	r.Signal.Mode.V.Active = 720
	r.Frames(63)
	require.NoError(t, r.Dev.Tx([]byte{0x20}, counts))
	require.Equal(t, []byte{0x0C, 0x05, 0x00, 0x04}, counts)
	r.Frames(1)
	require.Equal(t, []byte{0xD0, 0x02}, []byte{r.Read(0x22), r.Read(0x23)})
}

func TestR5FaultFlagsStayUpUntilWritten(t *testing.T) {
	for flag, spoil := range map[byte]func(*wire.Signal){
		0x02: func(s *wire.Signal) { s.NoVS = true },
		0x04: func(s *wire.Signal) { s.NoHS = true },
		0x08: func(s *wire.Signal) { s.NoDE = true },
		0x20: func(s *wire.Signal) { s.Mode.V.Front = 12 },
		0x40: func(s *wire.Signal) { s.Mode.H.Active = 1280 },
	} {
		r := powerOn(t, emagin.SXGA120R5)
		r.Signal.Mode.V.Front = 13
		good := r.Signal
		r.Write(0x02, 0, 0x1E, 0x7F)
		r.Frames(6)
		require.Zero(t, r.Read(0x1F))

		r.Write(0x1E, 0x80|flag)
		spoil(&r.Signal)
		r.Frames(6)
		r.Signal = good
		require.True(t, r.Frames(6).Dark)
		require.Equal(t, flag, r.Read(0x1F))
		r.Write(0x1F, 0xFF)
		require.False(t, r.Frames(6).Dark)
	}
}

// SXGA Rev 10, section 9.7.
func TestRev10StartsInTheDatasheetsOrder(t *testing.T) {
	mode, err := timing.Lookup("sxga60")
	require.NoError(t, err)
	plan, err := emagin.SXGA.Plan(chip.Setup{Mode: mode})
	require.NoError(t, err)
	var writes [][2]byte
	for _, w := range plan.Sequence {
		writes = append(writes, [2]byte{w.Register, w.Value})
	}
	require.Equal(t, [][2]byte{{0x0F, 0x00}, {0x10, 0x01}, {0x17, 0x44}}, writes[:3])

	ramp := slices.Index(writes, [2]byte{0x0F, 1})
	require.GreaterOrEqual(t, plan.Sequence[ramp].Wait, 100*time.Millisecond)
	for step := range 0x50 {
		require.Equal(t, [2]byte{0x0F, byte(1 + step)}, writes[ramp+step])
	}
	require.Equal(t, [][2]byte{{0x10, 0x63}, {0x10, 0x64}, {0x02, 0x00}}, writes[len(writes)-3:])
}
