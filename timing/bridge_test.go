package timing

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/internal/testkit"
)

func TestBridgeWarnings(t *testing.T) {
	for _, c := range []struct {
		mode Mode
		bits int
		want []string
	}{
		{lookup(t, "vga60"), 24, nil},
		{lookup(t, "sxga75").Widened(1292), 24, nil},
		{lookup(t, "sxga60").Widened(1292), 30, []string{"24 bits, not 30"}},
		{lookup(t, "sxga60").Widened(1291), 24, []string{"Pi 4's HDMI refuses odd"}},
		{lookup(t, "sxga60").Doubled(), 24, []string{"TFP401 takes clocks of 25 to 165 MHz, not 216", "ADV7611 takes clocks up to 165"}},
		{lookup(t, "ntsc"), 24, []string{"TFP401 takes clocks of 25 to 165 MHz, not 13.5", "repeats pixels", "front porch 19"}},
		{lookup(t, "ntsc").Doubled(), 8, nil},
	} {
		got := c.mode.BridgeWarnings(c.bits)
		require.Len(t, got, len(c.want), "%q", got)
		for i, want := range c.want {
			assert.Contains(t, got[i], want)
		}
	}
}

// The field order and codes are those of Raspberry Pi's "Parallel Display Interface (DPI)" page.
func TestDPITimings(t *testing.T) {
	for name, want := range map[string]string{
		"sxga60": "1280 0 48 112 248 1024 0 1 3 38 0 0 0 60 0 108000000 4",
		"vga72":  "640 1 24 40 128 480 1 9 3 28 0 0 0 73 0 31500000 1",
		"hd720":  "1280 0 110 40 220 720 0 5 5 20 0 0 0 60 0 74250000 3",
	} {
		got, err := lookup(t, name).DPITimings()
		require.NoError(t, err)
		assert.Contains(t, got, "\ndpi_output_format=0x217\ndpi_timings="+want+"\n")
	}
}

func TestPiSettingsFitTheFirmwaresLines(t *testing.T) {
	for _, m := range wireModes() {
		for _, settings := range []func() (string, error){m.DPITimings, m.DPIOverlay} {
			text, err := settings()
			if m.Interlaced {
				assert.ErrorContains(t, err, "choose a progressive mode")
				continue
			}
			require.NoError(t, err)
			for line := range strings.Lines(text) {
				assert.Less(t, len(line), 80, line)
			}
		}
	}
}

func TestXrandrTakesTheCommands(t *testing.T) {
	testkit.Need(t, "xrandr")
	// Xvfb's output has no "Broadcast RGB", so the last command is left out.
	_, commands, _ := strings.Cut(lookup(t, "sxga60").Widened(1292).Xrandr(), "\n")
	commands, _, _ = strings.Cut(commands, "# Full range")
	listing := string(testkit.Run(t, nil, "xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1200x24 -noreset",
		"sh", "-ec", "OUTPUT=screen\n"+commands+"xrandr --verbose"))
	assert.Regexp(t, `1292x1024_60.02 \(\w+\) 108.000MHz \+HSync \+VSync \*current\s+`+
		`h: width +1292 start 1340 end 1452 total 1688 .*\s+v: height 1024 start 1025 end 1028 total 1066 `, listing)
}
