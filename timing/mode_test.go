package timing

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/internal/testkit"
)

func lookup(t *testing.T, name string) Mode {
	t.Helper()
	m, err := Lookup(name)
	require.NoError(t, err)
	return m
}

// wireModes returns every standard mode, and each form of it that a bus can ask for.
func wireModes() []Mode {
	var modes []Mode
	for _, m := range standard {
		modes = append(modes, m, m.Doubled())
		switch m.Width() {
		case 1280:
			modes = append(modes, m.Widened(1292))
		case 640:
			modes = append(modes, m.Doubled().Widened(1292))
		}
	}
	return modes
}

// assertListed checks that edid-decode's long listing of a timing is the mode.
func assertListed(t *testing.T, m Mode, listing string) {
	t.Helper()
	scan := map[bool]string{true: "i"}[m.Interlaced]
	assert.Regexp(t, fmt.Sprintf(` %dx%d%s .* %.6f MHz`, m.Width(), m.Height(), scan, float64(m.Clock)/1e6), listing)
	for prefix, a := range map[string]Axis{"H": m.H, "V": m.V} {
		if regexp.MustCompile(prefix + `border +8`).MatchString(listing) { // two VGA modes; a chip sees borders as porch
			a.Front, a.Back = a.Front-8, a.Back-8
		}
		polarity := map[bool]string{false: "P", true: "N"}[a.Negative]
		assert.Regexp(t, fmt.Sprintf(`%sfront +%d %[1]ssync +%[3]d %[1]sback +%[4]d %[1]spol %[5]s`, prefix, a.Front, a.Sync, a.Back, polarity), listing)
	}
}

func TestStandardModesMatchEDIDDecode(t *testing.T) {
	for name, id := range map[string]string{
		"vga60": "--dmt=0x04", "vga72": "--dmt=0x05", "vga75": "--dmt=0x06", "vga85": "--dmt=0x07",
		"svga60": "--dmt=0x09", "svga72": "--dmt=0x0a", "svga75": "--dmt=0x0b", "svga85": "--dmt=0x0c",
		"xga60": "--dmt=0x10", "xga75": "--dmt=0x12", "xga85": "--dmt=0x13",
		"sxga60": "--dmt=0x23", "sxga75": "--dmt=0x24", "sxga85": "--dmt=0x25", "hd720": "--vic=4",
	} {
		listing := string(testkit.Run(t, nil, "edid-decode", id))
		m := lookup(t, name)
		assertListed(t, m, listing)
		assert.Contains(t, listing, fmt.Sprintf("%.6f Hz", m.FieldRate()))
	}
}

// The figures are from OLiGHTEK's SVGA050 datasheet V1.2, Table 2-3.
func TestInterlacedModesMatchTheDatasheet(t *testing.T) {
	for name, want := range map[string]struct {
		total, lines int
		lineRate     float64
	}{
		"170m-1": {780, 525, 15734}, "170m-2": {1052, 625, 15625},
		"ntsc": {858, 525, 15734}, "pal": {864, 625, 15625},
		"ntsc-square": {780, 525, 15734}, "pal-square": {944, 625, 15625},
	} {
		m := lookup(t, name)
		assert.Equal(t, want.total, m.H.Total(), name)
		assert.Equal(t, want.lines, m.TotalLines(), name)
		assert.InDelta(t, want.lineRate, m.LineRate(), 0.5, name)
	}
}

func TestLookup(t *testing.T) {
	assert.Equal(t, "sxga60", lookup(t, "SXGA60").Name)
	_, err := Lookup("sxga6")
	assert.ErrorContains(t, err, `did you mean "sxga60"`)
}
