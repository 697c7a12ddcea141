package chip

import "time"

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
