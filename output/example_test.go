package output_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/output"
)

// Three frames of Y4M at 60 a second. A file's name in place of "-" would write that file.
func Example() {
	var stdout bytes.Buffer
	file, err := output.Create("-", &stdout, nil)
	if err != nil {
		log.Fatal(err)
	}
	rate := frame.NewRate(60, 1)
	video, pacer := output.NewY4MWriter(file, rate), output.NewPacer(rate, false)
	for range 3 {
		if _, err := pacer.Wait(context.Background()); err != nil {
			log.Fatal(err)
		}
		if err := video.Write(frame.New(frame.RGB24, 64, 48)); err != nil {
			log.Fatal(err)
		}
	}
	if err := file.Close(); err != nil {
		log.Fatal(err)
	}
	header, _ := stdout.ReadString('\n')
	fmt.Print(header)
	// Output: YUV4MPEG2 W64 H48 F60:1 Ip A1:1 C444 XYSCSS=444 XCOLORRANGE=LIMITED
}
