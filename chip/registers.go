package chip

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/microdisplay/microdisplay/internal/number"
)

// Registers is the contents of a register map.
type Registers struct {
	Map   *Map
	Bytes [256]byte
}

// parts panics on an unknown name, which can only be a slip in a chip's own code.
func (r *Registers) parts(name string) []part {
	parts, ok := r.Map.byName[name]
	if !ok {
		panic("chip: no register or field " + name)
	}
	return parts
}

// Get returns a register, field or wide value. The name must be in the map.
func (r *Registers) Get(name string) (value int) {
	for i, p := range r.parts(name) {
		value |= p.field.Of(r.Bytes[p.address]) << (8 * i)
	}
	return value
}

// Is reports whether a value is not zero.
func (r *Registers) Is(name string) bool { return r.Get(name) != 0 }

// Put stores a value with no side effects, dropping bits that do not fit. The name must be in the map.
func (r *Registers) Put(name string, value int) { r.put(r.parts(name), value) }

func (r *Registers) put(parts []part, value int) {
	for i, p := range parts {
		mask := p.field.Mask()
		r.Bytes[p.address] = r.Bytes[p.address]&^mask | byte(value>>(8*i))<<p.field.Low&mask
	}
}

// Assign returns the writes that give a register, field or wide value a new
// value, and leave its neighbours as they are. name may also be an address.
func (r *Registers) Assign(name string, value int) (Sequence, error) {
	parts, err := r.Map.find(name)
	if address, notNumber := number.Int(name); err != nil && notNumber == nil {
		if address < 0 || address > 0xFF {
			return nil, fmt.Errorf("register address %s is outside 00h–FFh", name)
		}
		parts, err = []part{{byte(address), Bits(name, 7, 0)}}, nil
	}
	if err != nil {
		return nil, err
	}
	most := 0
	for i, p := range parts {
		most |= p.field.Of(0xFF) << (8 * i)
	}
	if value < 0 || value > most {
		return nil, fmt.Errorf("%s takes 0–%d (%Xh), not %d", name, most, most, value)
	}
	script := Script{state: *r}
	script.state.put(parts, value)
	script.emit(parts, fmt.Sprintf("%s = %d", name, value))
	return script.Sequence, nil
}

// Values are new contents for registers and fields, by name.
type Values map[string]int

// Script builds a Sequence by name, keeping track of what each register holds.
type Script struct {
	Sequence Sequence
	state    Registers
	wait     time.Duration
}

// NewScript starts a sequence for a chip that has just been reset.
func NewScript(m *Map) *Script { return &Script{state: m.Reset()} }

// Wait adds a pause before the next write.
func (s *Script) Wait(d time.Duration) { s.wait += d }

// Set adds one write for each register that the values touch, in order of address.
func (s *Script) Set(comment string, values Values) {
	var touched []part
	for name, value := range values {
		s.state.Put(name, value)
		touched = append(touched, s.state.parts(name)...)
	}
	s.emit(touched, comment)
}

func (s *Script) emit(parts []part, comment string) {
	addresses := map[byte]bool{}
	for _, p := range parts {
		addresses[p.address] = true
	}
	for _, address := range slices.Sorted(maps.Keys(addresses)) {
		s.Sequence = append(s.Sequence, Write{Register: address, Value: s.state.Bytes[address], Wait: s.wait, Comment: comment})
		s.wait, comment = 0, ""
	}
}

// Flag returns 1 for true and 0 for false.
func Flag(set bool) int {
	if set {
		return 1
	}
	return 0
}
