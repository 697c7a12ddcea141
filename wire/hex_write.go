package wire

// A written line holds a word's low 40 bits; $readmemh fills the rest with 0.
const (
	hexDigits    = 10
	hexLineBytes = hexDigits + 1
)

// hexEncoder spells out another encoder's words.
type hexEncoder struct {
	words encoder
	text  []byte
}

func newHexEncoder(words encoder, count int) *hexEncoder {
	return &hexEncoder{words: words, text: make([]byte, count*hexLineBytes)}
}

// digitPairs holds each byte's two digits in the order they are written.
var digitPairs = func() (pairs [256]uint16) {
	const digits = "0123456789abcdef"
	for i := range pairs {
		pairs[i] = uint16(digits[i>>4]) | uint16(digits[i&15])<<8
	}
	return pairs
}()

func (e *hexEncoder) encode(s *Signal) []byte {
	words, text := e.words.encode(s), e.text
	for ; len(words) >= wordBytes && len(text) >= hexLineBytes; words, text = words[wordBytes:], text[hexLineBytes:] {
		little.PutUint16(text[0:], digitPairs[words[4]])
		little.PutUint16(text[2:], digitPairs[words[3]])
		little.PutUint16(text[4:], digitPairs[words[2]])
		little.PutUint16(text[6:], digitPairs[words[1]])
		little.PutUint16(text[8:], digitPairs[words[0]])
		text[hexDigits] = '\n'
	}
	return e.text
}
