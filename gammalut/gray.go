package gammalut

// ToGray returns the Gray code of a 10-bit code (eMagin SXGA datasheet Rev 10, section 9.1.2).
func ToGray(code uint16) uint16 { return code ^ code>>1 }

// FromGray undoes ToGray.
func FromGray(gray uint16) (code uint16) {
	for ; gray != 0; gray >>= 1 {
		code ^= gray
	}
	return code
}

// ToGray8 returns the byte to put on a colour's top 8 pins, with the low 2 tied
// low, so that the chip decodes the nearest code it can. Byte k ^ k>>1 decodes
// to 4k for even k and 4k+3 for odd k, so the nearest is always k = code/4.
func ToGray8(code uint16) uint8 { return uint8(ToGray(code >> 2)) }
