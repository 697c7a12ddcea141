package drm_test

import (
	"log"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/output/drm"
	"github.com/microdisplay/microdisplay/timing"
)

// Fade from black to white, a step at each vertical blank. It needs a display.
func ExampleOpen() {
	mode, err := timing.Lookup("svga60")
	if err != nil {
		log.Fatal(err)
	}
	display, err := drm.Open(":HDMI-A-1", mode, frame.RGB24, func(notice string) { log.Print(notice) })
	if err != nil {
		log.Fatal(err)
	}
	defer display.Close()

	picture := frame.New(frame.RGB24, mode.Width(), mode.Height())
	for level := range 256 {
		for i := range picture.Bytes() {
			picture.Bytes()[i] = byte(level)
		}
		if err := display.Write(picture); err != nil {
			log.Print(err)
			return
		}
	}
	log.Printf("%d blanks missed", display.Late())
}
