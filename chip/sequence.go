package chip

import (
	"cmp"
	"fmt"
	"time"

	"periph.io/x/conn/v3/i2c"
)

// Write is one register write over I²C.
type Write struct {
	// Device is the 7-bit address written to. Zero means the chip being set up.
	Device          uint16
	Register, Value byte
	// Wait is how long to pause before this write.
	Wait time.Duration
	// Comment says what the write is for.
	Comment string
}

// Sequence is a list of writes, in the order they are sent.
type Sequence []Write

// Send makes the writes on a bus, real or modelled. Those that name no device go
// to the given one. sleep is called for each wait, and may be nil for a model.
func (s Sequence) Send(bus i2c.Bus, device uint16, sleep func(time.Duration)) error {
	for i, w := range s {
		if w.Wait > 0 && sleep != nil {
			sleep(w.Wait)
		}
		if err := bus.Tx(cmp.Or(w.Device, device), []byte{w.Register, w.Value}, nil); err != nil {
			return fmt.Errorf("write %d of %d (%02Xh to register %02Xh): %w", i+1, len(s), w.Value, w.Register, err)
		}
	}
	return nil
}
