//go:build heavy && linux

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"image"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xfixes"
	"github.com/jezek/xgb/xproto"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/testkit"
)

// desktop is an X server of the test's own.
type desktop struct {
	t    *testing.T
	conn *xgb.Conn
	root xproto.Window
	size image.Point
}

func newDesktop(t *testing.T, width, height int) *desktop {
	testkit.Need(t, "Xvfb", "xdotool")
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", fmt.Sprintf("%dx%dx24", width, height), "-br", "-noreset")
	announcement, err := server.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, server.Start())
	t.Cleanup(func() { _, _ = server.Process.Signal(os.Interrupt), server.Wait() })
	number, err := bufio.NewReader(announcement).ReadString('\n')
	require.NoError(t, err)
	t.Setenv("DISPLAY", ":"+strings.TrimSpace(number))

	conn, err := xgb.NewConn()
	require.NoError(t, err)
	t.Cleanup(conn.Close)
	return &desktop{t, conn, xproto.Setup(conn).DefaultScreen(conn).Root, image.Pt(width, height)}
}

// setDPI does what a desktop's scaling setting does.
func (d *desktop) setDPI(dpi int) {
	d.setProperty(d.root, xproto.AtomResourceManager, xproto.AtomString, fmt.Sprintf("Xft.dpi: %d\n", dpi))
}

func (d *desktop) setProperty(window xproto.Window, property, kind xproto.Atom, value string) {
	require.NoError(d.t, xproto.ChangePropertyChecked(d.conn, xproto.PropModeReplace, window, property, kind, 8,
		uint32(len(value)), []byte(value)).Check())
}

func (d *desktop) xdotool(args ...any) {
	testkit.Run(d.t, nil, "xdotool", strings.Fields(fmt.Sprintln(args...))...)
}

// capture returns part of the screen as RGB24.
func (d *desktop) capture(r image.Rectangle) *frame.Frame {
	reply, err := xproto.GetImage(d.conn, xproto.ImageFormatZPixmap, xproto.Drawable(d.root),
		int16(r.Min.X), int16(r.Min.Y), uint16(r.Dx()), uint16(r.Dy()), 1<<32-1).Reply()
	require.NoError(d.t, err)
	return testkit.Paint(r.Dx(), r.Dy(), func(x, y int) [3]byte {
		bgr := reply.Data[4*(y*r.Dx()+x):]
		return [3]byte{bgr[2], bgr[1], bgr[0]}
	})
}

func (d *desktop) await(what string, done func() bool) {
	d.t.Helper()
	for deadline := time.Now().Add(60 * time.Second); !done(); time.Sleep(100 * time.Millisecond) {
		require.True(d.t, time.Now().Before(deadline), "gave up waiting for %s", what)
	}
}

// awaitPicture waits until the screen holds a picture, byte for byte, with its corner at a point.
func (d *desktop) awaitPicture(what string, at image.Point, want *frame.Frame) {
	d.t.Helper()
	d.await(what, func() bool {
		return bytes.Equal(d.capture(image.Rect(0, 0, want.Width, want.Height).Add(at)).Bytes(), want.Bytes())
	})
}

// pointerShows reports whether the pointer, which a capture leaves out, has any pixel that is not clear.
func (d *desktop) pointerShows() bool {
	require.NoError(d.t, xfixes.Init(d.conn))
	_, err := xfixes.QueryVersion(d.conn, 4, 0).Reply()
	require.NoError(d.t, err)
	pointer, err := xfixes.GetCursorImage(d.conn).Reply()
	require.NoError(d.t, err)
	return slices.ContainsFunc(pointer.CursorImage, func(argb uint32) bool { return argb>>24 != 0 })
}

// newWindow shows a window of one colour, 0xRRGGBB, and returns it.
func (d *desktop) newWindow(r image.Rectangle, colour uint32) xproto.Window {
	window, err := xproto.NewWindowId(d.conn)
	require.NoError(d.t, err)
	xproto.CreateWindow(d.conn, 0, window, d.root, int16(r.Min.X), int16(r.Min.Y), uint16(r.Dx()), uint16(r.Dy()),
		0, xproto.WindowClassInputOutput, 0, xproto.CwBackPixel, []uint32{colour})
	require.NoError(d.t, xproto.MapWindowChecked(d.conn, window).Check())
	return window
}

func (d *desktop) atom(name string) xproto.Atom {
	reply, err := xproto.InternAtom(d.conn, false, uint16(len(name)), name).Reply()
	require.NoError(d.t, err)
	return reply.Atom
}

// drop plays a file manager's part in the XDND protocol.
func (d *desktop) drop(target xproto.Window, path string) {
	const version = 5
	manager, uriList := d.newWindow(image.Rect(0, 0, 1, 1), 0), d.atom("text/uri-list")
	xproto.SetSelectionOwner(d.conn, manager, d.atom("XdndSelection"), xproto.TimeCurrentTime)
	tell := func(message string, second, third uint32) {
		data := xproto.ClientMessageDataUnionData32New([]uint32{uint32(manager), second, third, 0, 0})
		event := xproto.ClientMessageEvent{Format: 32, Window: target, Type: d.atom(message), Data: data}
		xproto.SendEvent(d.conn, false, target, 0, string(event.Bytes()))
	}
	tell("XdndEnter", version<<24, uint32(uriList))
	tell("XdndDrop", 0, 0)
	d.await("the window to ask for the dropped file", func() bool {
		event, _ := d.conn.PollForEvent()
		request, asked := event.(xproto.SelectionRequestEvent)
		if asked {
			d.setProperty(request.Requestor, request.Property, uriList, (&url.URL{Scheme: "file", Path: path}).String()+"\r\n")
			answer := xproto.SelectionNotifyEvent{
				Requestor: request.Requestor, Selection: request.Selection, Target: request.Target, Property: request.Property,
			}
			xproto.SendEvent(d.conn, false, request.Requestor, 0, string(answer.Bytes()))
		}
		return asked
	})
}
