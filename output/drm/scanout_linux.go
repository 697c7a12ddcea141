package drm

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"golang.org/x/sys/unix"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/timing"
)

// kms is a scanout on a real card.
type kms struct {
	card *card
	route
	buffers      [2]frame.Plane
	framebuffers [2]uint32
	patience     time.Duration  // how long a flip may take
	undo         []func() error // run last to first
}

func openScanout(where target, mode timing.Mode, format frame.Format, notify func(string)) (scanout, error) {
	p, err := findPort(where, mode.Width(), mode.Height())
	if err != nil {
		return nil, err
	}
	c, err := openCard(p.card)
	if err != nil {
		return nil, err
	}
	tell := func(text string) { notify(fmt.Sprintf("%s: %s", p, text)) }
	if !p.connected {
		tell("it reports nothing connected, and is driven all the same")
	}
	// Closing the card frees its buffers and blobs as well.
	k := &kms{card: c, patience: 3*time.Second + mode.FrameRate().Time(2), undo: []func() error{c.close}}
	if err := k.start(p.name, mode, format, tell); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", p, err), k.close())
	}
	if _, err := k.blanks(); err != nil {
		tell("the driver reports no vertical blanks, so frames are paced by the system clock and may tear")
		return newClocked(k, mode.FrameRate()), nil
	}
	return k, nil
}

func (k *kms) start(name string, mode timing.Mode, format frame.Format, notify func(string)) (err error) {
	if err := ioctl(k.card, reqSetMaster, new(struct{})); err != nil {
		return fmt.Errorf("another program, such as a desktop, has the card (%w): switch to a text console, or use preview --bridge", err)
	}
	if k.route, err = k.card.findRoute(name); err != nil {
		return err
	}
	for i := range k.buffers {
		if err := k.addBuffer(i, mode.Width(), mode.Height(), format); err != nil {
			return err
		}
	}
	saved := crtcArg{id: k.crtc}
	if err := ioctl(k.card, reqGetCRTC, &saved); err != nil {
		return fmt.Errorf("cannot read the present mode: %w", err)
	}
	wanted := crtcArg{id: k.crtc, fb: k.framebuffers[0], modeValid: 1, mode: kernelMode(mode)}
	if err := k.setCRTC(wanted, []uint32{k.connector}); err != nil {
		return fmt.Errorf("the driver refuses the mode %q in %s (%w): framegen timing lists what bridges cannot take", mode.Modeline(), format, err)
	}
	k.undo = append(k.undo, func() error {
		if saved.modeValid == 0 || saved.fb == 0 || len(k.before) == 0 {
			return k.setCRTC(crtcArg{id: k.crtc}, nil) // it was off
		}
		return k.setCRTC(saved, k.before)
	})
	k.undo = append(k.undo, passThrough(k.card, k.route, int(saved.gammaSize), format, notify)...)
	return nil
}

func (k *kms) setCRTC(arg crtcArg, connectors []uint32) error {
	arg.connectors, arg.numConnectors = address(k.card, connectors), uint32(len(connectors))
	return ioctl(k.card, reqSetCRTC, &arg)
}

func kernelMode(m timing.Mode) modeInfo {
	const positiveH, negativeH, positiveV, negativeV, userDefined = 1, 2, 4, 8, 32
	h, v := m.H, m.V
	info := modeInfo{
		clock:   uint32((m.Clock + 500) / 1000),
		hActive: uint16(h.Active), hSyncStart: uint16(h.Active + h.Front), hSyncEnd: uint16(h.Total() - h.Back), hTotal: uint16(h.Total()),
		vActive: uint16(v.Active), vSyncStart: uint16(v.Active + v.Front), vSyncEnd: uint16(v.Total() - v.Back), vTotal: uint16(v.Total()),
		refresh: uint32(math.Round(m.FieldRate())), flags: positiveH | positiveV, kind: userDefined,
	}
	if h.Negative {
		info.flags ^= positiveH | negativeH
	}
	if v.Negative {
		info.flags ^= positiveV | negativeV
	}
	copy(info.name[:], fmt.Sprintf("%dx%d", h.Active, v.Active))
	return info
}

// addBuffer makes a black dumb buffer and maps it.
func (k *kms) addBuffer(i, width, height int, format frame.Format) error {
	dumb := dumbArg{width: uint32(width), height: uint32(height), bitsPerPixel: 32}
	if err := ioctl(k.card, reqCreateDumb, &dumb); err != nil {
		return fmt.Errorf("cannot allocate a %dx%d buffer: %w", width, height, err)
	}
	fourCC, layout, wayOut := "XR24", "XRGB8888", "choose a smaller mode"
	if format == frame.X2RGB10 {
		fourCC, layout, wayOut = "XR30", "XRGB2101010", "use a 24-bit bus, rgb24 or fpga24"
	}
	fb := framebufferArg{
		width: dumb.width, height: dumb.height, format: binary.LittleEndian.Uint32([]byte(fourCC)),
		handles: [4]uint32{dumb.handle}, pitches: [4]uint32{dumb.pitch},
	}
	if err := ioctl(k.card, reqAddFB2, &fb); err != nil {
		return fmt.Errorf("the driver cannot scan out %dx%d %s (%w): %s", width, height, layout, err, wayOut)
	}
	mapping := mapArg{handle: dumb.handle}
	var pix []byte
	err := ioctl(k.card, reqMapDumb, &mapping)
	if err == nil {
		pix, err = unix.Mmap(k.card.fd, int64(mapping.offset), int(dumb.size), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	}
	if err != nil {
		return fmt.Errorf("cannot map a buffer: %w", err)
	}
	k.undo = append(k.undo, func() error { return unix.Munmap(pix) })
	clear(pix)
	k.buffers[i], k.framebuffers[i] = frame.Plane{Pix: pix, Stride: int(dumb.pitch)}, fb.id
	return nil
}

func (k *kms) buffer(i int) frame.Plane { return k.buffers[i] }

func (k *kms) blanks() (uint32, error) {
	arg := sequenceArg{crtc: k.crtc}
	if err := ioctl(k.card, reqGetSequence, &arg); err != nil {
		return 0, fmt.Errorf("%s: cannot count vertical blanks: %w", k.card.path, err)
	}
	return uint32(arg.sequence), nil
}

func (k *kms) show(i int) (uint32, error) {
	const sendEvent = 1
	err := ioctl(k.card, reqPageFlip, &flipArg{crtc: k.crtc, fb: k.framebuffers[i], flags: sendEvent})
	// One flip is pending at a time and nothing else is asked for, so the next event is this one's.
	var event [32]byte
	if err == nil {
		err = k.readEvent(event[:])
	}
	if err != nil {
		return 0, fmt.Errorf("%s: cannot flip to the next frame: %w", k.card.path, err)
	}
	return binary.NativeEndian.Uint32(event[24:]), nil // drm_event_vblank.sequence
}

func (k *kms) readEvent(event []byte) error {
	for deadline := time.Now().Add(k.patience); ; {
		wait := max(time.Until(deadline), 0)
		ready, err := unix.Poll([]unix.PollFd{{Fd: int32(k.card.fd), Events: unix.POLLIN}}, int(wait.Milliseconds()))
		if err == nil && ready == 0 {
			return errors.New("no vertical blank came: is the display still connected?")
		}
		if err == nil {
			_, err = unix.Read(k.card.fd, event)
		}
		if !errors.Is(err, unix.EINTR) {
			return err
		}
	}
}

func (k *kms) close() (err error) {
	for _, undo := range slices.Backward(k.undo) {
		err = errors.Join(err, undo())
	}
	if err != nil {
		return fmt.Errorf("%s: cannot restore the display: %w", k.card.path, err)
	}
	return nil
}
