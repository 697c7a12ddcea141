package timing

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/internal/testkit"
)

// checkEDID has edid-decode check the block and read the timing back.
func checkEDID(t *testing.T, m Mode, bits int) string {
	t.Helper()
	edid, err := m.EDID(bits)
	require.NoError(t, err)
	require.Len(t, edid, 128)
	listing := string(testkit.Run(t, edid, "edid-decode", "--check"))
	assert.Contains(t, listing, "EDID conformity: PASS")
	m.Clock = int64(math.Round(float64(m.Clock)/1e4)) * 1e4 // an EDID counts in steps of 10 kHz
	assertListed(t, m, listing)
	return listing
}

func TestEDIDOfEveryMode(t *testing.T) {
	for _, m := range wireModes() {
		assert.Contains(t, checkEDID(t, m, 24), "Bits per primary color channel: 8")
	}
	assert.Contains(t, checkEDID(t, lookup(t, "sxga60").Widened(1292), 30), "Bits per primary color channel: 10")
}

func TestEDIDOfRandomTimings(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	axis := func(porch int) Axis {
		return Axis{1 + r.IntN(4095), 1 + r.IntN(porch), 1 + r.IntN(porch), 1 + r.IntN(2000), r.IntN(2) == 0}
	}
	for range 100 {
		checkEDID(t, Mode{Clock: 10e6 + r.Int64N(645e6), H: axis(1023), V: axis(63), Interlaced: r.IntN(4) == 0}, 24)
	}
}

func TestEDIDRefusesWhatItCannotHold(t *testing.T) {
	for want, change := range map[string]func(*Mode){
		"clock in kHz is 9000":           func(m *Mode) { m.Clock = 9e6 },
		"clock in kHz is 700000":         func(m *Mode) { m.Clock = 700e6 },
		"width is 4096":                  func(m *Mode) { m.H.Active = 4096 },
		"horizontal front porch is 1024": func(m *Mode) { m.H.Front = 1024 },
		"horizontal back porch is 0":     func(m *Mode) { m.H.Back = 0 },
		"vertical front porch is 64":     func(m *Mode) { m.V.Front = 64 },
		"vertical sync pulse is 64":      func(m *Mode) { m.V.Sync = 64 },
		"neither may be negative":        func(m *Mode) { m.H.Back = -1 },
	} {
		m := lookup(t, "sxga60")
		change(&m)
		_, err := m.EDID(24)
		assert.ErrorContains(t, err, want)
	}
	_, err := lookup(t, "sxga60").EDID(18)
	assert.ErrorContains(t, err, "24 or 30 bits, not 18")
}
