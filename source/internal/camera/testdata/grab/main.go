// Grab lists the cameras, or reads some frames from one and prints the colours of its eight bars.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"strconv"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) == 1 {
		devices, err := source.Devices()
		check(err)
		fmt.Println(devices)
		return
	}
	src, err := source.Open(context.Background(), os.Args[1], source.Options{})
	check(err)
	frames, err := strconv.Atoi(os.Args[2])
	check(err)
	var f frame.Frame
	for i := range frames {
		check(src.Read(&f))
		if i == 0 {
			fmt.Printf("%dx%d %s at %g\n", f.Width, f.Height, f.Format, src.Info().Rate.Hz())
		}
	}
	for bar := range 8 {
		x, y := (2*bar+1)*f.Width/16, f.Height*3/4
		fmt.Println(f.Row(0, y)[x], f.Row(1, y)[x/2], f.Row(2, y)[x/2])
	}
	check(src.Close())
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
