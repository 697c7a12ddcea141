// Package chiptest drives a modelled chip through its bus, as firmware would.
package chiptest

import (
	"testing"

	"github.com/stretchr/testify/require"
	"periph.io/x/conn/v3/i2c"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

// Rig is one chip on a bus, with a video signal.
type Rig struct {
	*chip.Chip
	Dev    i2c.Dev
	Signal wire.Signal
	t      *testing.T
}

// New powers a chip on, with a standard mode on a bus.
func New(t *testing.T, model *chip.Model, modeName string, bus wire.Bus) *Rig {
	t.Helper()
	part := chip.New(model, false)
	serial, err := chip.NewBus(part)
	require.NoError(t, err)
	mode, err := timing.Lookup(modeName)
	require.NoError(t, err)
	if bus == wire.RGB30 {
		mode = mode.Widened(model.Array.X)
	}
	return &Rig{part, i2c.Dev{Bus: serial, Addr: part.Address()}, wire.Signal{Bus: bus, Mode: mode}, t}
}

// Write writes pairs of address and value.
func (r *Rig) Write(pairs ...byte) {
	r.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		require.NoError(r.t, r.Dev.Tx(pairs[i:i+2], nil))
	}
}

// Read reads one register.
func (r *Rig) Read(address byte) byte {
	r.t.Helper()
	var value [1]byte
	require.NoError(r.t, r.Dev.Tx([]byte{address}, value[:]))
	return value[0]
}

// Holds checks that the registers have these values, and all others 0.
func (r *Rig) Holds(want map[byte]byte) {
	r.t.Helper()
	for address := range 256 {
		require.Equal(r.t, want[byte(address)], r.Read(byte(address)), "register %02Xh", address)
	}
}

// Frames sends so many frames, and returns the last one's settings.
func (r *Rig) Frames(n int) (path *chip.Datapath) {
	for range n {
		path, _ = r.Latch(&r.Signal)
	}
	return path
}

// Kinds lists the kinds of diagnostic so far.
func (r *Rig) Kinds() (kinds []chip.Kind) {
	for _, d := range r.Diagnostics() {
		kinds = append(kinds, d.Kind)
	}
	return kinds
}
