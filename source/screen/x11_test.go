//go:build heavy && linux && cgo

package screen_test

import (
	"bufio"
	"image"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/randr"
	"github.com/jezek/xgb/xproto"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/source"
	_ "github.com/microdisplay/microdisplay/source/screen"
)

// desktop is a black 640x480 X server of the test's own.
type desktop struct {
	conn *xgb.Conn
	root xproto.Window
}

func newDesktop(t *testing.T, options ...string) desktop {
	t.Helper()
	testkit.Need(t, "Xvfb")
	server := exec.Command("Xvfb", append([]string{"-displayfd", "1", "-screen", "0", "640x480x24", "-br", "-nocursor", "-noreset"}, options...)...)
	out, err := server.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, server.Start())
	t.Cleanup(func() {
		_ = server.Process.Signal(syscall.SIGTERM) // so that it removes its socket
		_ = server.Wait()
	})
	number, err := bufio.NewReader(out).ReadString('\n')
	require.NoError(t, err)
	t.Setenv("DISPLAY", ":"+strings.TrimSpace(number))
	conn, err := xgb.NewConn()
	require.NoError(t, err)
	t.Cleanup(conn.Close)
	return desktop{conn, xproto.Setup(conn).DefaultScreen(conn).Root}
}

func (d desktop) showWindow(t *testing.T, area image.Rectangle, colour uint32) {
	t.Helper()
	window, err := xproto.NewWindowId(d.conn)
	require.NoError(t, err)
	xproto.CreateWindow(d.conn, 0, window, d.root, int16(area.Min.X), int16(area.Min.Y), uint16(area.Dx()), uint16(area.Dy()),
		0, xproto.WindowClassInputOutput, 0, xproto.CwBackPixel, []uint32{colour})
	require.NoError(t, xproto.MapWindowChecked(d.conn, window).Check())
}

func (d desktop) shrink(t *testing.T, width, height uint16) {
	t.Helper()
	require.NoError(t, randr.Init(d.conn))
	resources, err := randr.GetScreenResources(d.conn, d.root).Reply()
	require.NoError(t, err)
	_, err = randr.SetCrtcConfig(d.conn, resources.Crtcs[0], 0, resources.ConfigTimestamp, 0, 0, 0, randr.RotationRotate0, nil).Reply()
	require.NoError(t, err)
	require.NoError(t, randr.SetScreenSizeChecked(d.conn, d.root, width, height, 100, 100).Check())
}

func open(t *testing.T, name string) source.Source {
	t.Helper()
	src, err := source.Open(t.Context(), name, source.Options{})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, src.Close()) })
	return src
}

func TestHeavyCaptureSeesAnotherWindow(t *testing.T) {
	d := newDesktop(t)
	devices, err := source.Devices()
	require.NoError(t, err)
	assert.Contains(t, devices, source.Device{Name: "screen:0", Label: "Screen 0 (640x480)"})

	region, f := open(t, "screen:@99,49,33x21"), new(frame.Frame)
	assert.Equal(t, source.Info{Width: 33, Height: 21, Rate: frame.NewRate(30, 1), Live: true, Endless: true}, region.Info())
	for _, colour := range [][3]byte{{0xFF, 0x80, 0x10}, {0x01, 0x02, 0xFE}} {
		d.showWindow(t, image.Rect(100, 50, 131, 69), uint32(colour[0])<<16|uint32(colour[1])<<8|uint32(colour[2]))
		require.NoError(t, region.Read(f))
		for y := range 21 {
			for x := range 33 {
				want := []byte{0, 0, 0, 0xFF}
				if image.Pt(x, y).In(image.Rect(1, 1, 32, 20)) {
					copy(want, colour[:])
				}
				require.Equal(t, want, f.Row(0, y)[4*x:][:4], "at %d,%d", x, y)
			}
		}
	}
}

func TestHeavyCaptureSurvivesAChangeOfResolution(t *testing.T) {
	d, f := newDesktop(t), new(frame.Frame)
	whole, corner := open(t, "screen:"), open(t, "screen:0@600,400,40x80")
	d.shrink(t, 320, 240)
	require.NoError(t, whole.Read(f))
	assert.Equal(t, [2]int{320, 240}, [2]int{f.Width, f.Height})
	assert.ErrorContains(t, corner.Read(f), "the screen is 320x240")
}

func TestHeavyCaptureRefusals(t *testing.T) {
	refusal := func(name string) error {
		_, err := source.Open(t.Context(), name, source.Options{})
		return err
	}
	t.Setenv("DISPLAY", "")
	assert.ErrorContains(t, refusal("screen:"), "no X11 display")
	newDesktop(t)
	assert.EqualError(t, refusal("screen:1"), "screen:1: there is no screen 1: the last is screen:0")
	assert.ErrorContains(t, refusal("screen:@1,0,640x480"), "reaches to 641,480, but the screen is 640x480")
	newDesktop(t, "-extension", "MIT-SHM")
	assert.ErrorContains(t, refusal("screen:"), "cannot capture the screen")
}
