package timing

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// BridgeWarnings says which common bridges cannot carry the mode on a bus that
// is bits wide, and why.
func (m Mode) BridgeWarnings(bits int) []string {
	var warnings []string
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	mhz := decimal(float64(m.Clock)/1e6, 6)
	if m.Clock < 25e6 || m.Clock > 165e6 {
		warn("a TFP401 takes clocks of 25 to 165 MHz, not %s MHz", mhz)
	}
	switch {
	case m.Clock > 165e6:
		warn("an ADV7611 takes clocks up to 165 MHz, not %s MHz", mhz)
	case m.Clock < 25e6:
		warn("HDMI starts at 25 MHz, so an ADV7611 gets %s MHz only from a source that repeats pixels", mhz)
	}
	if bits > 24 {
		warn("a TFP401, an ADV7611 and a Raspberry Pi's DPI pins carry 24 bits, not %d: behind them use the rgb24 or fpga24 bus", bits)
	}
	if h := m.H; (h.Active|h.Front|h.Sync|h.Back)&1 != 0 {
		warn("a Raspberry Pi 4's HDMI refuses odd horizontal timings (active %d, front porch %d, sync %d, back porch %d)",
			h.Active, h.Front, h.Sync, h.Back)
	}
	return warnings
}

// Xrandr returns the mode as a line for xorg.conf, then the commands that set it
// on a running X server.
func (m Mode) Xrandr() string {
	scan := ""
	if m.Interlaced {
		scan = "i"
	}
	return fmt.Sprintf(`Modeline "%[1]s" %[2]s

# Set OUTPUT to the bridge's connector, as xrandr --query lists it.
xrandr --newmode %[1]s %[2]s
xrandr --addmode "$OUTPUT" %[1]s
xrandr --output "$OUTPUT" --mode %[1]s --transform none --gamma 1:1:1 --brightness 1
# Full range, if xrandr --prop lists this property:
xrandr --output "$OUTPUT" --set "Broadcast RGB" Full
`, fmt.Sprintf("%dx%d%s_%.2f", m.Width(), m.Height(), scan, m.FieldRate()), m.Modeline())
}

// DPITimings returns the config.txt lines that put the mode on a Raspberry Pi's
// DPI pins, 24 bits wide, under the legacy firmware driver. Data is stable at
// the clock's rising edge.
func (m Mode) DPITimings() (string, error) {
	if err := m.checkDPI(); err != nil {
		return "", err
	}
	axis := func(a Axis) string {
		invert := 0
		if a.Negative {
			invert = 1
		}
		return fmt.Sprint(a.Active, invert, a.Front, a.Sync, a.Back)
	}
	const rgb888, orderRGB, stableAtRisingEdge = 7, 1 << 4, 1 << 9
	return fmt.Sprintf(`# For the legacy firmware driver: take out any dtoverlay=vc4-kms-v3d.
%sdtoverlay=dpi24
enable_dpi_lcd=1
display_default_lcd=1
disable_overscan=1
framebuffer_width=%d
framebuffer_height=%d
framebuffer_depth=32
dpi_group=2
dpi_mode=87
dpi_output_format=%#x
dpi_timings=%s %s 0 0 0 %.0f 0 %d %d
`, freeDPIPins, m.Width(), m.Height(), rgb888|orderRGB|stableAtRisingEdge,
		axis(m.H), axis(m.V), m.FieldRate(), m.Clock, m.dpiAspect()), nil
}

// DPIOverlay is DPITimings for the KMS driver, by the vc4-kms-dpi-generic overlay.
func (m Mode) DPIOverlay() (string, error) {
	if err := m.checkDPI(); err != nil {
		return "", err
	}
	flags := []string{"pixclk-invert"} // drive on the falling edge
	if m.H.Negative {
		flags = append(flags, "hsync-invert")
	}
	if m.V.Negative {
		flags = append(flags, "vsync-invert")
	}
	// The firmware cuts long lines short, so the parameters are spread over several.
	return fmt.Sprintf(`%sdtoverlay=vc4-kms-v3d
# Without rgb888 this overlay drives only 18 bits.
dtoverlay=vc4-kms-dpi-generic,rgb888,clock-frequency=%d
dtparam=hactive=%d,hfp=%d,hsync=%d,hbp=%d
dtparam=vactive=%d,vfp=%d,vsync=%d,vbp=%d
dtparam=%s
`, freeDPIPins, m.Clock, m.H.Active, m.H.Front, m.H.Sync, m.H.Back,
		m.V.Active, m.V.Front, m.V.Sync, m.V.Back, strings.Join(flags, ",")), nil
}

// freeDPIPins turns off what shares GPIO 0 to 27 with DPI.
const freeDPIPins = "dtparam=i2c_arm=off\ndtparam=spi=off\n"

func (m Mode) checkDPI() error {
	if m.Interlaced {
		return errors.New("the mode is interlaced, and a Raspberry Pi's DPI settings are progressive: choose a progressive mode")
	}
	return m.Validate()
}

// dpiAspect returns the firmware's number for the nearest aspect ratio.
func (m Mode) dpiAspect() int {
	ratios := []float64{4. / 3, 14. / 9, 16. / 9, 5. / 4, 16. / 10, 15. / 9, 21. / 9, 64. / 27}
	ratio, nearest := float64(m.Width())/float64(m.Height()), 0
	for i := range ratios {
		if math.Abs(ratios[i]-ratio) < math.Abs(ratios[nearest]-ratio) {
			nearest = i
		}
	}
	return nearest + 1
}
