// Show scans out raw frames from standard input until it is told to stop.
//
//	show TARGET MODELINE FORMAT
package main

import (
	"io"
	"log"
	"os"
	"os/signal"
	"syscall"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/output/drm"
	"github.com/microdisplay/microdisplay/timing"
)

func main() {
	stop := make(chan os.Signal, 1)
	signal.Notify(stop, syscall.SIGTERM)
	mode, err := timing.ParseMode(os.Args[2])
	check(err)
	f := frame.New(frame.Format(os.Args[3]), mode.Width(), mode.Height())
	display, err := drm.Open(os.Args[1], mode, f.Format, func(notice string) { log.Print(notice) })
	check(err)
	for {
		if _, err := io.ReadFull(os.Stdin, f.Bytes()); err != nil {
			break
		}
		check(display.Write(f))
	}
	log.Print("shown")
	<-stop
	check(display.Close())
	log.Print("closed")
}

func check(err error) {
	if err != nil {
		log.Fatal("failed: ", err)
	}
}
