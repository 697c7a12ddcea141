package wire_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/microdisplay/microdisplay/timing"
	"github.com/microdisplay/microdisplay/wire"
)

// A clocked stream carries its own timing, so a reader that expects SVGA finds out that it is VGA.
func Example() {
	vga, _ := timing.Lookup("vga60")
	svga, _ := timing.Lookup("svga60")

	var sent wire.Signal
	sent.Reshape(wire.RGB24, vga)
	copy(sent.Line(0, 0), []byte{255, 128, 0})

	var stream bytes.Buffer
	w, err := wire.NewWriter(&stream, wire.Layout{Bus: wire.RGB24, Mode: vga, Encoding: wire.Clocked})
	if err != nil {
		log.Fatal(err)
	}
	if err := w.Write(&sent); err != nil {
		log.Fatal(err)
	}

	r, err := wire.NewReader(&stream, wire.Layout{Bus: wire.RGB24, Mode: svga, Encoding: wire.Clocked}, nil)
	if err != nil {
		log.Fatal(err)
	}
	var got wire.Signal
	if err := r.Read(&got); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n%+v\n%v\n", got.Mode.H, got.Mode.V, got.Line(0, 0)[:3])
	// Output:
	// {Active:640 Front:16 Sync:96 Back:48 Negative:true}
	// {Active:480 Front:10 Sync:2 Back:33 Negative:true}
	// [255 128 0]
}
