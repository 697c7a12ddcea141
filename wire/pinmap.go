package wire

// pinMap moves a bus's samples to and from the data pins of words.
type pinMap struct {
	bytes int  // of samples for each word
	pins  Word // the data pins in use
	// drive sets the low half of each word, and leaves its control pins alone.
	drive func(words, samples []byte)
	// sample reads the data pins of each word.
	sample func(samples, words []byte)
}

func (b Bus) pinMap() pinMap {
	switch b {
	case RGB30:
		return pinMap{4, low30, drive30, sample30}
	case YUYV422:
		return pinMap{2, 0xFFFF, drive16, sample16}
	case UYVY422, BT656, Gray:
		return pinMap{1, 0xFF00, drive8, sample8}
	default:
		return pinMap{3, low24, drive24, sample24}
	}
}

const low30 = 1<<30 - 1

// Like the row functions of an Order, these take several words at a time and
// then finish one by one. i counts the bytes of samples and j those of words.

func drive30(words, samples []byte) {
	i, j := 0, 0
	for ; i+16 <= len(samples); i, j = i+16, j+32 {
		w, s := (*[32]byte)(words[j:j+32]), (*[16]byte)(samples[i:i+16])
		little.PutUint32(w[0:], little.Uint32(s[0:])&low30)
		little.PutUint32(w[8:], little.Uint32(s[4:])&low30)
		little.PutUint32(w[16:], little.Uint32(s[8:])&low30)
		little.PutUint32(w[24:], little.Uint32(s[12:])&low30)
	}
	for ; i < len(samples); i, j = i+4, j+8 {
		little.PutUint32(words[j:], little.Uint32(samples[i:])&low30)
	}
}

func sample30(samples, words []byte) {
	i, j := 0, 0
	for ; i+16 <= len(samples); i, j = i+16, j+32 {
		w, s := (*[32]byte)(words[j:j+32]), (*[16]byte)(samples[i:i+16])
		little.PutUint64(s[0:], uint64(little.Uint32(w[0:]))|little.Uint64(w[8:])<<32)
		little.PutUint64(s[8:], uint64(little.Uint32(w[16:]))|little.Uint64(w[24:])<<32)
	}
	for ; i < len(samples); i, j = i+4, j+8 {
		little.PutUint32(samples[i:], little.Uint32(words[j:]))
	}
}

func drive24(words, samples []byte) {
	i, j := 0, 0
	for ; i+13 <= len(samples); i, j = i+12, j+32 {
		w, s := (*[32]byte)(words[j:j+32]), (*[13]byte)(samples[i:i+13])
		little.PutUint32(w[0:], big.Uint32(s[0:])>>8)
		little.PutUint32(w[8:], big.Uint32(s[3:])>>8)
		little.PutUint32(w[16:], big.Uint32(s[6:])>>8)
		little.PutUint32(w[24:], big.Uint32(s[9:])>>8)
	}
	for ; i < len(samples); i, j = i+3, j+8 {
		words[j], words[j+1], words[j+2] = samples[i+2], samples[i+1], samples[i]
	}
}

func sample24(samples, words []byte) {
	i, j := 0, 0
	for ; i+13 <= len(samples); i, j = i+12, j+32 {
		w, s := (*[32]byte)(words[j:j+32]), (*[13]byte)(samples[i:i+13])
		little.PutUint32(s[0:], big.Uint32(w[0:])>>8)
		little.PutUint32(s[3:], big.Uint32(w[8:])>>8)
		little.PutUint32(s[6:], big.Uint32(w[16:])>>8)
		little.PutUint32(s[9:], big.Uint32(w[24:])>>8)
	}
	for ; i < len(samples); i, j = i+3, j+8 {
		samples[i], samples[i+1], samples[i+2] = words[j+2], words[j+1], words[j]
	}
}

func drive16(words, samples []byte) {
	i, j := 0, 0
	for ; i+8 <= len(samples); i, j = i+8, j+32 {
		w, four := (*[32]byte)(words[j:j+32]), big.Uint64(samples[i:i+8])
		little.PutUint16(w[0:], uint16(four>>48))
		little.PutUint16(w[8:], uint16(four>>32))
		little.PutUint16(w[16:], uint16(four>>16))
		little.PutUint16(w[24:], uint16(four))
	}
	for ; i < len(samples); i, j = i+2, j+8 {
		words[j], words[j+1] = samples[i+1], samples[i]
	}
}

func sample16(samples, words []byte) {
	i, j := 0, 0
	for ; i+8 <= len(samples); i, j = i+8, j+32 {
		w := (*[32]byte)(words[j : j+32])
		four := little.Uint64(w[0:])<<48 | uint64(little.Uint16(w[8:]))<<32 | uint64(little.Uint16(w[16:]))<<16 | uint64(little.Uint16(w[24:]))
		big.PutUint64(samples[i:i+8], four)
	}
	for ; i < len(samples); i, j = i+2, j+8 {
		samples[i], samples[i+1] = words[j+1], words[j]
	}
}

func drive8(words, samples []byte) {
	i, j := 0, 0
	for ; i+8 <= len(samples); i, j = i+8, j+64 {
		w, s := (*[64]byte)(words[j:j+64]), (*[8]byte)(samples[i:i+8])
		w[1], w[9], w[17], w[25] = s[0], s[1], s[2], s[3]
		w[33], w[41], w[49], w[57] = s[4], s[5], s[6], s[7]
	}
	for ; i < len(samples); i, j = i+1, j+8 {
		words[j+1] = samples[i]
	}
}

func sample8(samples, words []byte) {
	i, j := 0, 0
	for ; i+8 <= len(samples); i, j = i+8, j+64 {
		w, s := (*[64]byte)(words[j:j+64]), (*[8]byte)(samples[i:i+8])
		s[0], s[1], s[2], s[3] = w[1], w[9], w[17], w[25]
		s[4], s[5], s[6], s[7] = w[33], w[41], w[49], w[57]
	}
	for ; i < len(samples); i, j = i+1, j+8 {
		samples[i] = words[j+1]
	}
}
